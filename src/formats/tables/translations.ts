// Headings and cell values in Spanish, French, Portuguese, Italian and German, a line for each, as `headingName` gives them.

const words = (...lines: string[]): string[] => lines.join(' ').split(' ');
/** Every noun with every adjective, and then each adjective alone. */
const qualified = (nouns: string, adjectives: string): string[] =>
  [...words(nouns), ''].flatMap((noun) => words(adjectives).map((adjective) => noun + adjective));

const NODE = 'nudo nodo noeud no';
const DIAMETER = 'diametro diametre diam d ø';
const COST = 'precio costo coste prix cout preco custo prezzo';
const NAMES = 'identificador identifiant codigo codice etiqueta nombre nom nome bezeichnung';

/** By the English heading. */
export const TRANSLATED_HEADINGS: Record<string, string[] | undefined> = {
  'Node ID': words(
    'idnudo idnodo nudo nodo conexion',
    'idnoeud noeud jonction',
    'idno juncao',
    'knoten',
    `${NAMES} no`,
  ),
  'Link ID': words(
    'idtuberia idlinea tuberia tramo linea tubo',
    'idarc conduite troncon tuyau canalisation',
    'idtrecho trecho tubulacao',
    'condotta tratto',
    'leitung rohr',
    NAMES,
  ),
  'Pump ID': words('bomba pompe pompa pumpe', NAMES),
  'Valve ID': words('valvula vanne valvola ventil', NAMES),
  Type: words('tipo tiponudo tiponodo tipono typenoeud typ'),
  Elevation: words(
    'cota cotaterreno elevacion altitud',
    'cote cotesol coteterrain cotetn altitudesol',
    'elevacao',
    'quota quotaterreno',
    'gelandehohe hohe',
  ),
  Demand: words(
    'demanda demandabase consumo consumobase caudaldemandado',
    'demande demandebase consommation',
    'domanda',
    'bedarf verbrauch entnahme',
    'caudal gasto debit vazao portata',
  ),
  Head: words(
    'alturatotal alturapiezometrica cotapiezometrica cargatotal cargahidraulica nivelagua cotaagua carga',
    'chargetotale cotepiezometrique niveaueau charge',
    'caricototale carico',
    'wasserspiegel',
  ),
  'Min pressure': words(
    'presionminima presionmin pressionminimale pressionminimum pressionmin pressaominima pressaomin',
    'pressioneminima mindestdruck',
  ),
  'Max pressure': words(
    'presionmaxima presionmax pressionmaximale pressionmaximum pressionmax pressaomaxima pressaomax',
    'pressionemassima hochstdruck',
  ),
  X: words('coordenadax coordonneex coordx este longitud rechtswert'),
  Y: words('coordenaday coordonneey coordy norte latitud hochwert'),
  From: [
    ...qualified(NODE, 'inicial inicio origen aguasarriba initial depart debut amont origine montante origem iniziale'),
    ...words('nudo1 nodo1 noeud1 no1 desde de anfangsknoten startknoten vonknoten von'),
  ],
  To: [
    ...qualified(NODE, 'final fin destino aguasabajo arrivee aval extremite destination jusante fim finale'),
    ...words('nudo2 nodo2 noeud2 no2 hasta vers para ate a endknoten nachknoten nach bis'),
  ],
  Length: words('longitud largo longueur lineaire comprimento extensao lunghezza lange laenge'),
  Diameter: words('diametro diametre durchmesser diametronominal diametrenominal nennweite ø'),
  'Inner diameter': [...qualified(DIAMETER, 'interior interno interieur int'), ...words('di innendurchmesser')],
  'Outer diameter': [...qualified(DIAMETER, 'exterior externo exterieur esterno ext'), 'aussendurchmesser'],
  'Wall thickness': words(
    'espesor espesorpared epaisseur epaisseurparoi espessura espessuraparede spessore wanddicke wandstarke',
  ),
  Roughness: words(
    'rugosidad coeficienterugosidad coefrugosidad coeficientec',
    'rugosite coefficientrugosite coefrugosite',
    'rugosidade coeficienterugosidade',
    'scabrezza rauheit rauigkeit',
  ),
  Status: words('estado estadoinicial etat etatinitial statut stato'),
  'Minor loss': words('perdidasmenores pertessingulieres perdaslocalizadas perdalocalizada'),
  Cost: [
    ...words(COST).flatMap((noun) => [noun, `${noun}unitario`, `${noun}unitaire`]),
    ...words('pu valorunitario preis einheitspreis kosten'),
  ],
  'Total cost': words(COST).map((noun) => `${noun}total`),
  'Supply cost': [...qualified(COST, 'suministro fourniture fornecimento fornitura'), 'materialkosten'].concat(
    words(COST).flatMap((noun) => [`${noun}material`, `${noun}materiel`]),
  ),
  'Laying cost': [
    ...qualified(COST, 'instalacion colocacion montaje manoobra pose mainoeuvre assentamento instalacao maoobra posa'),
    ...words('verlegung verlegekosten'),
  ],
  'Earthworks cost': qualified(COST, 'excavacion zanja terrassement tranchee escavacao scavo'),
  'Priced per': words('unidad unite unidade unita einheit ud'),
  Power: words('potencia puissance potenza leistung'),
  'Curve flow': words('caudal debit vazao portata'),
  'Curve head': words('altura alturamanometrica hauteur hmt prevalenza forderhohe'),
  Setting: words('consigna consigne ajuste'),
  Name: words('nombre nom nome'),
  Currency: words('moneda monnaie devise moeda valuta wahrung'),
  'Max velocity': words('velocidadmaxima vitessemaximale vitessemax velocidademaxima velocitamassima'),
};

export const SETTING_HEADINGS = words('setting parametro parametre');
export const UNIT_HEADINGS = words('unit units unidad unite unidade unita einheit');
export const VALUE_HEADINGS = words('value valor valeur valore wert');

export const SOURCE_TYPES = words(
  'source reservoir tank',
  'fuente embalse deposito tanque reservorio',
  'bache chateaueau',
  'fonte reservatorio rnf rnv',
  'serbatoio sorgente',
  'quelle behalter',
);
export const JUNCTION_TYPES = words('junction node demand', NODE, 'conexion union jonction juncao knoten');
export const PUMP_TYPES = words('pump bomba pompe pompa pumpe');
export const VALVE_TYPES = words('valve valvula vanne valvola ventil');
export const OPEN = words('open on abierto abierta ouvert ouverte aberto aberta aperto aperta offen');
export const CLOSED = words('closed off cerrado cerrada ferme fermee fechado fechada chiuso chiusa geschlossen');
export const YES = words('y yes true x si verdadero oui vrai sim verdadeiro vero ja wahr');
export const NO = words('n no false falso non faux nao nein falsch');
