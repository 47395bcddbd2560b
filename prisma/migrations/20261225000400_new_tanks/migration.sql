ALTER TABLE "Design" ADD COLUMN "tankCost" DOUBLE PRECISION;

CREATE TABLE "DesignTank" (
  "designId" UUID NOT NULL,
  "position" INTEGER NOT NULL,
  "junction" TEXT NOT NULL,
  "height" DOUBLE PRECISION NOT NULL,
  "volume" DOUBLE PRECISION NOT NULL,
  "cost" DOUBLE PRECISION NOT NULL,
  "demand" DOUBLE PRECISION NOT NULL,
  "outlets" JSONB NOT NULL,
  "junctionIds" JSONB NOT NULL,
  "day" JSONB,
  CONSTRAINT "DesignTank_pkey" PRIMARY KEY ("designId", "position"),
  CONSTRAINT "DesignTank_designId_fkey"
    FOREIGN KEY ("designId") REFERENCES "Design" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT
);

CREATE TRIGGER permanent BEFORE UPDATE OR DELETE ON "DesignTank" FOR EACH ROW EXECUTE FUNCTION refuse_change();
