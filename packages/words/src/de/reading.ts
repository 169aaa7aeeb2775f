export const xml = {
  doctype: "Ein DOCTYPE ist nicht zulässig. Entfernen Sie ihn.",
  empty: "Die Datei enthält kein XML.",
  malformed: "Das XML ist in Zeile {line}, Spalte {column} nicht wohlgeformt. Vielleicht ist die Datei abgeschnitten. Lassen Sie sie nochmals senden.",
  padding: "Nach dem XML stehen Füllbytes. Schreiben Sie nur das Dokument.",
  unknownEncoding: "Die XML-Deklaration nennt eine unbekannte Zeichenkodierung. Speichern Sie die Datei in UTF-8.",
  wrongEncoding: "Die Bytes sind kein gültiges {encoding}. Speichern Sie die Datei in UTF-8, oder deklarieren Sie ihre tatsächliche Zeichenkodierung.",
  mixedEncodings: "Die Datei mischt Zeichenkodierungen. Speichern Sie sie nochmals in UTF-8.",
  bom: "Speichern Sie das XML in UTF-8 ohne Byte-Order-Mark.",
  sedexRoot: "Das Wurzelelement muss {name} sein (eCH-0090).",
  messageRoot: "Das Wurzelelement muss message sein, mit header und content.",
  namespace: "Der Namensraum nennt einen anderen Meldungstyp als die Kopfdaten. Es gelten die Kopfdaten.",
} as const;

export const zip = {
  cutOff: "Die ZIP-Datei ist abgeschnitten oder beschädigt: Ihr Verzeichnis ist nicht lesbar. Lassen Sie sie nochmals senden.",
  corrupt: "Eine Datei in der ZIP-Datei ist beschädigt: Ihre Grösse oder Prüfsumme (CRC) stimmt nicht. Lassen Sie sie nochmals senden.",
  miscounted: "Die ZIP-Datei hat mehr Einträge, als sie angibt. Lassen Sie sie nochmals senden, als ZIP64 oder in Teilen mit weniger als 65’535 Dateien.",
  unsafePath: "Der Pfad dieses Eintrags führt aus dem Paket hinaus oder taugt nicht als Dateiname.",
  link: "Dieser Eintrag ist eine symbolische Verknüpfung. Packen Sie die Datei selbst ein.",
  encrypted: "Dieser Eintrag ist verschlüsselt. Packen Sie ihn ohne Passwort ein.",
  compression: "Die Komprimierung dieses Eintrags gehört nicht zu ZIP 2.0. Verwenden Sie Deflate.",
  conflict: "Zwei verschiedene Einträge heissen gleich. Deshalb ist auf keinen Verlass.",
  padding: "Vor oder nach der ZIP-Datei stehen fremde Bytes. Sie wurden übergangen. Schreiben Sie nur die ZIP-Datei.",
} as const;

export const limit = {
  packageSize: "Die Nutzdaten sind grösser als limits.packageSize ({limit} Bytes).",
  entries: "Die ZIP-Datei hat mehr Einträge als limits.entries ({limit}).",
  unpackedSize: "Die ZIP-Datei ist entpackt grösser als limits.unpackedSize ({limit} Bytes).",
  messageSize: "Die Meldung ist grösser als limits.messageSize ({limit} Bytes).",
  elements: "Die Meldung hat mehr Elemente, als limits.messageSize ({limit} Bytes) erlaubt: eines je {each} Bytes.",
  nesting: "Die Elemente sind tiefer verschachtelt als limits.nesting ({limit}).",
  findings: "Weitere Befunde, die nicht aufgeführt sind: {more}. limits.findings ist {limit}.",
  passedOn: "{why} Die Meldung wird ungeprüft als Original weitergegeben.",
} as const;

export const xsd = {
  noXsd: "Im Schema-Ordner liegt kein XSD für diesen Namensraum. Geprüft wurden deshalb nur die Regeln von Weibel.",
  tooLarge: "Die Meldung ist zu gross für die Schemaprüfung. Geprüft wurden deshalb nur die Regeln von Weibel.",
  broken: "Ersetzen Sie das XSD, und starten Sie Weibel neu. {problem}",
  malformed: "{file} im Schema-Ordner ist kein wohlgeformtes XML.",
  noSchema: "{file} im Schema-Ordner ist kein XML-Schema.",
  redefines: "{file} verwendet xs:redefine, das Weibel nicht liest.",
  lacksInclude: "{file} bindet {name} ein, das im Ordner fehlt.",
  lacksImport: "{file} lässt sich nicht kompilieren: Im Ordner fehlt das XSD von {namespace}.",
  uncompilable: "{file} lässt sich nicht kompilieren.",
  refuses: "Das XSD lässt Zeile {line} nicht zu: {why}",
  unexpected: "Dieses Element ist hier nicht vorgesehen.",
  expectedInstead: "Dieses Element ist hier nicht vorgesehen. In Frage kommt: {names}.",
  childMissing: "Ein Unterelement fehlt. In Frage kommt: {names}.",
  attributeMissing: "Das vorgeschriebene Attribut {name} fehlt.",
  attributeRefused: "Das Attribut {name} ist nicht zulässig.",
  structure: "Das Element ist nicht wie vorgesehen aufgebaut.",
  notUnique: "Ein früheres Element hat denselben Wert, entgegen der Bedingung {name}.",
  wrongType: "Der Wert passt nicht zum Typ des Elements.",
  facet: "Der Wert verletzt die Vorgabe «{facet:facets}».",
  facetDemands: "Der Wert verletzt die Vorgabe «{facet:facets}». Sie lautet {demand}.",
} as const;

export const facets = {
  enumeration: "Werteliste",
  pattern: "Muster",
  length: "Länge",
  minLength: "Mindestlänge",
  maxLength: "Höchstlänge",
  minInclusive: "Mindestwert",
  maxInclusive: "Höchstwert",
  minExclusive: "Untergrenze",
  maxExclusive: "Obergrenze",
  totalDigits: "Anzahl Ziffern",
  fractionDigits: "Nachkommastellen",
} as const;
