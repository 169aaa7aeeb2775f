export const xml = {
  doctype: "Un DOCTYPE non è ammesso. Rimuoverlo.",
  empty: "Il file non contiene XML.",
  malformed: "L’XML è malformato alla riga {line}, colonna {column}. Il file potrebbe essere troncato. Chiedere un nuovo invio.",
  padding: "Dopo l’XML seguono byte di riempimento. Scrivere solo il documento.",
  unknownEncoding: "La dichiarazione XML indica una codifica sconosciuta. Salvare il file in UTF-8.",
  wrongEncoding: "I byte non sono validi in {encoding}. Salvare il file in UTF-8 o dichiararne la codifica effettiva.",
  mixedEncodings: "Il file mescola più codifiche. Salvarlo di nuovo in UTF-8.",
  bom: "Salvare l’XML in UTF-8 senza byte order mark.",
  sedexRoot: "L’elemento radice deve essere {name} (eCH-0090).",
  messageRoot: "L’elemento radice deve essere message, con header e content.",
  namespace: "Il namespace indica un tipo diverso da quello dell’intestazione. Fa stato l’intestazione.",
} as const;

export const zip = {
  cutOff: "Il file ZIP è troncato o danneggiato: il suo indice è illeggibile. Chiedere un nuovo invio.",
  corrupt: "Un file dello ZIP è danneggiato: la dimensione o la somma di controllo (CRC) è errata. Chiedere un nuovo invio.",
  miscounted: "Il file ZIP contiene più voci di quante ne annuncia. Chiedere un nuovo invio come ZIP64 o in parti con meno di 65’535 file.",
  unsafePath: "Il percorso di questa voce esce dal pacchetto o non può fare da nome di file.",
  link: "Questa voce è un collegamento simbolico. Includere il file stesso.",
  encrypted: "Questa voce è cifrata. Comprimerla senza password.",
  compression: "La compressione di questa voce non fa parte di ZIP 2.0. Usare Deflate.",
  conflict: "Due voci diverse hanno lo stesso nome. Nessuna delle due è quindi affidabile.",
  padding: "Byte estranei precedono o seguono il file ZIP e sono stati ignorati. Scrivere solo lo ZIP.",
} as const;

export const limit = {
  packageSize: "I dati superano limits.packageSize ({limit} byte).",
  entries: "Il file ZIP contiene più voci di limits.entries ({limit}).",
  unpackedSize: "Decompresso, il file ZIP supera limits.unpackedSize ({limit} byte).",
  messageSize: "Il messaggio supera limits.messageSize ({limit} byte).",
  elements: "Il messaggio contiene più elementi di quanti ne ammette limits.messageSize ({limit} byte): uno ogni {each} byte.",
  nesting: "L’annidamento degli elementi supera limits.nesting ({limit}).",
  findings: "Altri rilievi non elencati: {more}. limits.findings è {limit}.",
  passedOn: "{why} Il messaggio è trasmesso senza controllo, come originale.",
} as const;

export const xsd = {
  noXsd: "La cartella degli schemi non ha un XSD per questo namespace. Sono quindi state controllate solo le regole di Weibel.",
  tooLarge: "Il messaggio è troppo grande per essere convalidato. Sono quindi state controllate solo le regole di Weibel.",
  broken: "Sostituire l’XSD e riavviare Weibel. {problem}",
  malformed: "{file}, nella cartella degli schemi, non è XML ben formato.",
  noSchema: "{file}, nella cartella degli schemi, non è uno schema XML.",
  redefines: "{file} usa xs:redefine, che Weibel non legge.",
  lacksInclude: "{file} include {name}, che manca nella cartella.",
  lacksImport: "{file} non può essere compilato: nella cartella manca l’XSD di {namespace}.",
  uncompilable: "{file} non può essere compilato.",
  refuses: "L’XSD rifiuta la riga {line}: {why}",
  unexpected: "questo elemento non è previsto qui.",
  expectedInstead: "questo elemento non è previsto qui. In questo punto può stare: {names}.",
  childMissing: "manca un sottoelemento. In questo punto può stare: {names}.",
  attributeMissing: "manca l’attributo obbligatorio {name}.",
  attributeRefused: "l’attributo {name} non è ammesso.",
  structure: "l’elemento non ha la struttura prevista.",
  notUnique: "un elemento precedente ha lo stesso valore, contro il vincolo {name}.",
  wrongType: "il valore non corrisponde al tipo dell’elemento.",
  facet: "il valore viola il vincolo «{facet:facets}».",
  facetDemands: "il valore viola il vincolo «{facet:facets}», cioè {demand}.",
} as const;

export const facets = {
  enumeration: "elenco di valori",
  pattern: "modello",
  length: "lunghezza",
  minLength: "lunghezza minima",
  maxLength: "lunghezza massima",
  minInclusive: "valore minimo",
  maxInclusive: "valore massimo",
  minExclusive: "limite inferiore",
  maxExclusive: "limite superiore",
  totalDigits: "numero di cifre",
  fractionDigits: "numero di decimali",
} as const;
