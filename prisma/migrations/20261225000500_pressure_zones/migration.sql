ALTER TABLE "Design" ADD COLUMN "reducerCost" DOUBLE PRECISION;

CREATE TABLE "DesignReducer" (
  "designId" UUID NOT NULL,
  "position" INTEGER NOT NULL,
  "kind" TEXT NOT NULL,
  "junctionId" TEXT NOT NULL,
  "linkId" TEXT,
  "feeds" TEXT NOT NULL,
  "setting" DOUBLE PRECISION NOT NULL,
  "inletPressure" DOUBLE PRECISION NOT NULL,
  "cost" DOUBLE PRECISION NOT NULL,
  CONSTRAINT "DesignReducer_pkey" PRIMARY KEY ("designId", "position"),
  CONSTRAINT "DesignReducer_designId_fkey"
    FOREIGN KEY ("designId") REFERENCES "Design" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT
);

CREATE TABLE "DesignZone" (
  "designId" UUID NOT NULL,
  "position" INTEGER NOT NULL,
  "head" DOUBLE PRECISION NOT NULL,
  "leastPressure" DOUBLE PRECISION NOT NULL,
  "greatestPressure" DOUBLE PRECISION NOT NULL,
  "junctionIds" JSONB NOT NULL,
  CONSTRAINT "DesignZone_pkey" PRIMARY KEY ("designId", "position"),
  CONSTRAINT "DesignZone_designId_fkey"
    FOREIGN KEY ("designId") REFERENCES "Design" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT
);

CREATE TRIGGER permanent BEFORE UPDATE OR DELETE ON "DesignReducer" FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER permanent BEFORE UPDATE OR DELETE ON "DesignZone" FOR EACH ROW EXECUTE FUNCTION refuse_change();
