import type { Phrases } from "@weibel/operations";

export const words = {
  needsPerson: ["Handlungsbedarf", "Intervention requise", "Intervento necessario", "Action needed"],
  allClear: ["Kein Handlungsbedarf.", "Aucune intervention requise.", "Nessun intervento necessario.", "No action is needed."],
  since: ["seit {time}", "depuis le {time}", "dal {time}", "since {time}"],
  traffic: ["Meldungen der letzten 30 Tage", "Messages des 30 derniers jours", "Messaggi degli ultimi 30 giorni", "Messages in the last 30 days"],
  today: ["heute {count}", "aujourd’hui {count}", "oggi {count}", "today {count}"],
  inProgress: ["Aufträge in Arbeit: {count}", "Tâches en cours : {count}", "Lavori in corso: {count}", "Jobs in progress: {count}"],
} satisfies Phrases;
