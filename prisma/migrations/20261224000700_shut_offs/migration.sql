ALTER TABLE "Design" ADD COLUMN "valveCost" DOUBLE PRECISION, ADD COLUMN "shutOffs" JSONB;

CREATE TABLE "DesignValve" (
  "designId" UUID NOT NULL,
  "position" INTEGER NOT NULL,
  "linkId" TEXT NOT NULL,
  "nodeId" TEXT NOT NULL,
  "pipe" TEXT NOT NULL,
  "diameter" DOUBLE PRECISION NOT NULL,
  "cost" DOUBLE PRECISION NOT NULL,
  CONSTRAINT "DesignValve_pkey" PRIMARY KEY ("designId", "position"),
  CONSTRAINT "DesignValve_pipe_is_known" CHECK ("pipe" IN ('EXISTING', 'NEW', 'STANDBY')),
  CONSTRAINT "DesignValve_designId_fkey"
    FOREIGN KEY ("designId") REFERENCES "Design" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT
);

CREATE TABLE "SegmentFailure" (
  "analysisId" UUID NOT NULL,
  "position" INTEGER NOT NULL,
  "result" JSONB NOT NULL,
  CONSTRAINT "SegmentFailure_pkey" PRIMARY KEY ("analysisId", "position"),
  CONSTRAINT "SegmentFailure_analysisId_fkey"
    FOREIGN KEY ("analysisId") REFERENCES "FailureAnalysis" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT
);

CREATE TRIGGER permanent BEFORE UPDATE OR DELETE ON "DesignValve" FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER permanent BEFORE UPDATE OR DELETE ON "SegmentFailure" FOR EACH ROW EXECUTE FUNCTION refuse_change();
