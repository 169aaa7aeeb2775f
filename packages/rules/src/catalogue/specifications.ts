export interface Specification {
  title: string;
  version: string;
}

export function cite({ title, version }: Specification, section: string): string {
  return `${title}, version ${version}, ${/^\d/.test(section) ? "§" : ""}${section}`;
}

export const dossier: Specification = {
  title: "DA Dossier – Datenschnittstelle (Konzeptionelles Design)",
  version: "3.03",
};

export const accidentInsurance: Specification = {
  title: "Meldungsspezifikation sedex WE IV (UV IV)",
  version: "1.00",
};

export const personMutation: Specification = {
  title: "Mutationsmeldung versicherte Person (0025)",
  version: "1-02",
};

export const delegation: Specification = {
  title: "Délégation mesures d'ordre professionnel (0035)",
  version: "1-01",
};

export const crossBorderRefusal: Specification = {
  title: "Ablehnungsverfügung für Grenzgänger",
  version: "1-00",
};

export const eForms: Specification = {
  title: "Automatisierte Formularverarbeitung | eFormulare",
  version: "1.0",
};

export const premiumReduction: Specification = {
  title: "Concept «Echange de données sur la réduction des primes»",
  version: "2-3",
};

export const messageFrame: Specification = {
  title: "eCH-0058 Schnittstellenstandard Meldungsrahmen",
  version: "4",
};
