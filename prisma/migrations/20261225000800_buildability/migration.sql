ALTER TABLE "Design" ADD COLUMN "buildability" JSONB;
