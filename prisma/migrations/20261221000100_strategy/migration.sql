-- Runs from before did not record their strategy.

ALTER TABLE "Run" ADD COLUMN "strategy" TEXT;
