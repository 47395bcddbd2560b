ALTER TABLE "DesignLink" ADD COLUMN "renewal" JSONB;
