export const xml = {
  doctype: "A DOCTYPE is not allowed. Remove it.",
  empty: "The file holds no XML.",
  malformed: "The XML is not well-formed at line {line}, column {column} ({english}). The file may be cut off; have it sent again.",
  padding: "Filler bytes follow the XML. Write only the document.",
  unknownEncoding: "The XML declaration names an unknown encoding. Save the file as UTF-8.",
  wrongEncoding: "The bytes are not valid {encoding}. Save the file as UTF-8, or declare its real encoding.",
  mixedEncodings: "The file mixes encodings. Save it again as UTF-8.",
  bom: "Save the XML as UTF-8 without a byte-order mark.",
  sedexRoot: "The root element must be {name} (eCH-0090).",
  messageRoot: "The root element must be message, with header and content.",
  namespace: "The namespace names another type than the header, which was followed.",
} as const;

export const zip = {
  cutOff: "The zip is cut off or damaged: its directory cannot be read. Have it sent again.",
  corrupt: "A file in the zip is damaged: its size or checksum (CRC) is wrong. Have it sent again.",
  miscounted: "The zip has more entries than it announces. Have it sent again as ZIP64, or in parts of under 65,535 files.",
  unsafePath: "This entry's path leaves the package or cannot be a file name.",
  link: "This entry is a symbolic link. Pack the file itself.",
  encrypted: "This entry is encrypted. Pack it without a password.",
  compression: "This entry's compression is not part of ZIP 2.0. Use deflate.",
  conflict: "Two entries have the same name and differ, so neither can be trusted.",
  padding: "Other bytes stand before or behind the zip, and were passed over. Write only the zip.",
} as const;

export const limit = {
  packageSize: "The payload is larger than limits.packageSize ({limit} bytes).",
  entries: "The zip has more entries than limits.entries ({limit}).",
  unpackedSize: "The zip unpacks to more than limits.unpackedSize ({limit} bytes).",
  messageSize: "The message is larger than limits.messageSize ({limit} bytes).",
  elements: "The message has more elements than limits.messageSize ({limit} bytes) allows: one for every {each} bytes.",
  nesting: "Elements are nested deeper than limits.nesting ({limit}).",
  findings: "{more} more findings are not listed; limits.findings is {limit}.",
  passedOn: "{why} It is passed on unchecked, as its original.",
} as const;

export const xsd = {
  noXsd: "The schema folder has no XSD for this namespace, so only Weibel's rules were checked.",
  tooLarge: "The message is too large for the validator, so only Weibel's rules were checked.",
  broken: "Replace the XSD, and restart. {problem}",
  malformed: "{file} in the schema folder is not well-formed XML. {english}.",
  noSchema: "{file} in the schema folder is no XML schema.",
  redefines: "{file} uses xs:redefine, which Weibel does not read.",
  lacksInclude: "{file} includes {name}, which the folder lacks.",
  lacksImport: "{file} does not compile: it needs the XSD of {namespace}, which the folder lacks.",
  uncompilable: "{file} does not compile: {english}",
  refuses: "The XSD refuses line {line}: {why}",
  unexpected: "This element is not expected.",
  expectedInstead: "This element is not expected. Expected is {english}( {names} ).",
  childMissing: "Missing child element(s). Expected is {english}( {names} ).",
  attributeMissing: "The attribute '{name}' is required but missing.",
  attributeRefused: "The attribute '{name}' is not allowed.",
  structure: "{english}",
  notUnique: "an earlier element has the same value, against the constraint {name}.",
  wrongType: "the value does not fit the element's type.",
  facet: "the value breaks the {facet:facets} facet.",
  facetDemands: "the value breaks the {facet:facets} facet, which is {demand}.",
} as const;

/** English keeps the names that XML Schema gives them. */
export const facets = {
  enumeration: "enumeration",
  pattern: "pattern",
  length: "length",
  minLength: "minLength",
  maxLength: "maxLength",
  minInclusive: "minInclusive",
  maxInclusive: "maxInclusive",
  minExclusive: "minExclusive",
  maxExclusive: "maxExclusive",
  totalDigits: "totalDigits",
  fractionDigits: "fractionDigits",
} as const;
