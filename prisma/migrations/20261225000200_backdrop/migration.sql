-- The streets, buildings and terrain that lie under a network are among its parts.

ALTER TABLE "NetworkPart" DROP CONSTRAINT "NetworkPart_known_list", ADD CONSTRAINT "NetworkPart_known_list" CHECK (
  "list" IN (
    'sources', 'junctions', 'links', 'pumps', 'valves', 'patterns', 'controls', 'rules', 'leaks', 'epanet',
    'backdrop', 'streets', 'buildings', 'terrain'
  )
);
