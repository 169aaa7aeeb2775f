export const xml = {
  doctype: "Un DOCTYPE n’est pas admis. Supprimez-le.",
  empty: "Le fichier ne contient pas de XML.",
  malformed: "Le XML est mal formé à la ligne {line}, colonne {column}. Le fichier est peut-être tronqué. Demandez un nouvel envoi.",
  padding: "Des octets de remplissage suivent le XML. N’écrivez que le document.",
  unknownEncoding: "La déclaration XML cite un codage inconnu. Enregistrez le fichier en UTF-8.",
  wrongEncoding: "Les octets ne sont pas valables en {encoding}. Enregistrez le fichier en UTF-8, ou déclarez son codage réel.",
  mixedEncodings: "Le fichier mélange plusieurs codages. Enregistrez-le à nouveau en UTF-8.",
  bom: "Enregistrez le XML en UTF-8 sans marque d’ordre des octets.",
  sedexRoot: "L’élément racine doit être {name} (eCH-0090).",
  messageRoot: "L’élément racine doit être message, avec header et content.",
  namespace: "L’espace de noms cite un autre type que l’en-tête. C’est l’en-tête qui a été suivi.",
} as const;

export const zip = {
  cutOff: "Le fichier ZIP est tronqué ou endommagé : son répertoire est illisible. Demandez un nouvel envoi.",
  corrupt: "Un fichier du ZIP est endommagé : sa taille ou sa somme de contrôle (CRC) est fausse. Demandez un nouvel envoi.",
  miscounted: "Le fichier ZIP contient plus d’entrées qu’il n’en annonce. Demandez un nouvel envoi en ZIP64, ou en parties de moins de 65’535 fichiers.",
  unsafePath: "Le chemin de cette entrée sort du paquet ou ne peut pas servir de nom de fichier.",
  link: "Cette entrée est un lien symbolique. Mettez le fichier lui-même dans le ZIP.",
  encrypted: "Cette entrée est chiffrée. Compressez-la sans mot de passe.",
  compression: "La compression de cette entrée ne fait pas partie de ZIP 2.0. Utilisez Deflate.",
  conflict: "Deux entrées différentes portent le même nom. Aucune n’est donc fiable.",
  padding: "Des octets étrangers précèdent ou suivent le fichier ZIP et ont été ignorés. N’écrivez que le ZIP.",
} as const;

export const limit = {
  packageSize: "Les données dépassent limits.packageSize ({limit} octets).",
  entries: "Le fichier ZIP contient plus d’entrées que limits.entries ({limit}).",
  unpackedSize: "Décompressé, le fichier ZIP dépasse limits.unpackedSize ({limit} octets).",
  messageSize: "Le message dépasse limits.messageSize ({limit} octets).",
  elements: "Le message contient plus d’éléments que limits.messageSize ({limit} octets) n’en admet : un pour {each} octets.",
  nesting: "L’imbrication des éléments dépasse limits.nesting ({limit}).",
  findings: "Autres constats non affichés : {more}. limits.findings vaut {limit}.",
  passedOn: "{why} Le message est transmis sans contrôle, sous sa forme originale.",
} as const;

export const xsd = {
  noXsd: "Le dossier des schémas n’a pas de XSD pour cet espace de noms. Seules les règles de Weibel ont donc été contrôlées.",
  tooLarge: "Le message est trop grand pour être validé. Seules les règles de Weibel ont donc été contrôlées.",
  broken: "Remplacez le XSD, puis redémarrez Weibel. {problem}",
  malformed: "{file}, dans le dossier des schémas, n’est pas du XML bien formé.",
  noSchema: "{file}, dans le dossier des schémas, n’est pas un schéma XML.",
  redefines: "{file} utilise xs:redefine, que Weibel ne lit pas.",
  lacksInclude: "{file} inclut {name}, qui manque dans le dossier.",
  lacksImport: "{file} ne peut pas être compilé : le XSD de {namespace} manque dans le dossier.",
  uncompilable: "{file} ne peut pas être compilé.",
  refuses: "Le XSD refuse la ligne {line} : {why}",
  unexpected: "cet élément n’est pas prévu ici.",
  expectedInstead: "cet élément n’est pas prévu ici. Peut figurer à cet endroit : {names}.",
  childMissing: "il manque un sous-élément. Peut figurer à cet endroit : {names}.",
  attributeMissing: "l’attribut obligatoire {name} manque.",
  attributeRefused: "l’attribut {name} n’est pas admis.",
  structure: "l’élément n’a pas la structure prévue.",
  notUnique: "un élément précédent a la même valeur, malgré la contrainte {name}.",
  wrongType: "la valeur ne correspond pas au type de l’élément.",
  facet: "la valeur ne respecte pas la contrainte « {facet:facets} ».",
  facetDemands: "la valeur ne respecte pas la contrainte « {facet:facets} », à savoir {demand}.",
} as const;

export const facets = {
  enumeration: "liste de valeurs",
  pattern: "modèle",
  length: "longueur",
  minLength: "longueur minimale",
  maxLength: "longueur maximale",
  minInclusive: "valeur minimale",
  maxInclusive: "valeur maximale",
  minExclusive: "limite inférieure",
  maxExclusive: "limite supérieure",
  totalDigits: "nombre de chiffres",
  fractionDigits: "nombre de décimales",
} as const;
