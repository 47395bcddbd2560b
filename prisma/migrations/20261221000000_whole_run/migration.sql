-- A model's operation, and what a design comes to over its run. Rows from before have neither, and stay as they are.

ALTER TABLE "NetworkVersion" ADD COLUMN "operation" JSONB;
ALTER TABLE "Design" ADD COLUMN "period" JSONB;

ALTER TABLE "NetworkPart" DROP CONSTRAINT "NetworkPart_known_list", ADD CONSTRAINT "NetworkPart_known_list" CHECK (
  "list" IN ('sources', 'junctions', 'links', 'pumps', 'valves', 'patterns', 'controls', 'rules', 'leaks', 'epanet')
);

CREATE TABLE "JunctionSummary" (
    "designId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "junctionId" TEXT NOT NULL,
    "leastPressure" DOUBLE PRECISION NOT NULL,
    "hours" DOUBLE PRECISION NOT NULL,
    "margin" DOUBLE PRECISION,

    CONSTRAINT "JunctionSummary_pkey" PRIMARY KEY ("designId","position")
);

ALTER TABLE "JunctionSummary" ADD CONSTRAINT "JunctionSummary_designId_fkey" FOREIGN KEY ("designId") REFERENCES "Design"("id") ON DELETE RESTRICT ON UPDATE RESTRICT;

CREATE TRIGGER permanent BEFORE UPDATE OR DELETE ON "JunctionSummary" FOR EACH ROW EXECUTE FUNCTION refuse_change();
