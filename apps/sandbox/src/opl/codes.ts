/** OPL's three dictionaries. The codes are OPL's; the wording is ours, in the language OPL answers in. */

export const NWF: Record<string, string> = {
  1001: 'Termin wizyty jest już zajęty',
  1002: 'Rezerwacja terminu wygasła',
  1003: 'Rezerwacja terminu dotyczy innego adresu',
  1004: 'Załączniki mają za dużo stron',
  1005: 'Data poza dozwolonym zakresem',
  1006: 'Godzina jest za późna',
  1007: 'Na łączu może być tylko jedno CPE',
  1008: 'STB wymaga CPE na łączu',
  1009: 'Inne zamówienie dotyczy już tego produktu',
  1010: 'Wskazano dzień wolny',
  1011: 'Pod tym adresem nie ma takiej prędkości',
  1012: 'Nieznany adres',
  1013: 'Usługa działa pod innym adresem',
  1014: 'Pod tym adresem nie ma takiej oferty',
  1016: 'Odrzucono z innej przyczyny',
  1017: 'Nieznana rezerwacja terminu',
};

export const RTN: Record<string, string> = {
  2001: 'Abonent zrezygnował',
  2002: 'Abonent przełożył wizytę',
  2003: 'Technik nie wszedł do lokalu',
  2004: 'Technik nie dostał się do urządzeń sieci',
  2005: 'Zdarzenie losowe',
  2006: 'Warunki techniczne nie pozwalają na instalację',
  2007: 'Dokumenty zostały bez podpisu',
  2008: 'Przeszkoda techniczna u operatora',
  2009: 'Operator nie skonfigurował usługi',
  2010: 'Nikt na miejscu nie mógł podpisać umowy',
  2011: 'OPL nie ma urządzeń',
  2012: 'Zarządca budynku odmówił',
  2013: 'Nie ma wolnego technika',
  2014: 'Lokal okazał się użytkowy',
  2015: 'Operator nie przekazał urządzeń',
  2016: 'Zamiast FTTH użyto innej technologii',
  2017: 'Zniszczona instalacja abonenta',
  2018: 'Zniszczona sieć',
  2019: 'Skradziono elementy sieci',
};

export const CANCEL = ['3001', '3002', '3003', '3004', '3005'] as const;

/** The only reasons that are the donor's to give. */
export const DONOR_CANCEL: readonly string[] = ['3002', '3005'];

export interface AdditionalState {
  '@type': 'Rejection' | 'RTN';
  code: string;
  description: string;
}

export function rejection(code: string, description = NWF[code] ?? ''): AdditionalState {
  return { '@type': 'Rejection', code, description };
}

export function rtn(code: string): AdditionalState {
  return { '@type': 'RTN', code, description: RTN[code] ?? '' };
}
