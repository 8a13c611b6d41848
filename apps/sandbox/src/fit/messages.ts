import type { Message } from './schemas.js';

/** Codes below 9000 are the working group's. The rest stand in for codes that its guide does not list. */
export const MESSAGES = {
  asOrdered: { code: '0000', text: 'Der Auftrag wird wie bestellt ausgeführt.' },
  providerChangeRefused: { code: '0041', text: 'Der bisherige Anbieter stimmt dem Wechsel nicht zu.' },
  pointOfNoReturn: { code: '1087', text: 'Der Auftrag kann nicht mehr storniert werden.' },
  aborted: { code: '1199', text: 'Die Bereitstellung ist nicht mehr möglich und wurde abgebrochen.' },
  visitFailed: { code: '6000', text: 'Der Endkunde hat den Termin nicht wahrgenommen.' },

  notAvailable: { code: '9001', text: 'Das Produkt ist an dieser Adresse nicht verfügbar.' },
  unknownOffering: { code: '9002', text: 'Das Produkt ist nicht im Katalog.' },
  unknownProduct: { code: '9003', text: 'Das Produkt ist nicht im Bestand des Auftraggebers.' },
  openOrder: { code: '9004', text: 'Zu diesem Anschluss ist ein anderer Auftrag offen.' },
  unknownContract: { code: '9005', text: 'Auftraggeber- oder Leistungsnummer ist unbekannt.' },
  noLine: { code: '9006', text: 'Der Auftrag muss genau einen Anschluss betreffen.' },
  lineInService: { code: '9007', text: 'Der Anschluss ist bereits in Betrieb.' },
  unknownOrder: { code: '9008', text: 'Der verknüpfte Auftrag ist unbekannt.' },

  delayed: { code: '9101', text: 'Der Tiefbau verzögert sich.' },
  noCapacity: { code: '9102', text: 'Im Verteiler ist zurzeit kein Port frei.' },
  reminder: { code: '9103', text: 'Ein neuer Termin steht noch aus.' },
  unanswered: { code: '9104', text: 'Die Frist für eine Antwort ist abgelaufen.' },
  contactMissing: { code: '9105', text: 'Ein Ansprechpartner für die Montage fehlt.' },
  hardwareInvalid: { code: '9106', text: 'Die Seriennummer des ONT ist ungültig.' },
  approvalNeeded: { code: '9107', text: 'Ein anderer Anbieter möchte den Anschluss übernehmen.' },
  notConnected: { code: '9108', text: 'Der Anschluss ist gebaut. Die Aktivierung braucht einen Folgeauftrag.' },
  cancelledByBuyer: { code: '9109', text: 'Der Auftraggeber hat den Auftrag storniert.' },
  cancelledBySeller: { code: '9110', text: 'Der Eigentümer hat den Hausanschluss nicht gestattet.' },

  notYetAccepted: { code: '9201', text: 'Der Auftrag ist noch nicht angenommen.' },
  otherTaskOpen: { code: '9202', text: 'Eine andere Anfrage zu diesem Auftrag ist noch offen.' },
  orderEnded: { code: '9203', text: 'Der Auftrag ist bereits beendet.' },
  notCompleted: { code: '9204', text: 'Nur ein erledigter Auftrag kann abgeschlossen werden.' },
  noProviderChange: { code: '9205', text: 'Zu diesem Auftrag steht keine Antwort auf einen Wechsel aus.' },
  sellersOrder: { code: '9206', text: 'Diesen Auftrag hat der Leistungserbringer eingestellt.' },
  itemMismatch: { code: '9207', text: 'Die Position passt nicht zu den Positionen des Auftrags.' },
  changeRefused: { code: '9208', text: 'Die gewünschte Änderung ist nicht möglich.' },
  cancelRefused: { code: '9209', text: 'Der Techniker ist bereits beauftragt.' },
  overtaken: { code: '9210', text: 'Die Änderung entfällt wegen einer Stornierung.' },
} as const satisfies Record<string, Message>;
