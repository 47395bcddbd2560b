ALTER TABLE "ServerPolicy" ADD COLUMN "thinRunsAfterDays" INTEGER,
  ADD CONSTRAINT "ServerPolicy_thinning_waits" CHECK ("thinRunsAfterDays" >= 1);

ALTER TABLE "Run" ADD COLUMN "thinnedAt" TIMESTAMPTZ(3);
CREATE INDEX "Run_thinnedAt_finishedAt_idx" ON "Run" ("thinnedAt", "finishedAt");

-- A transaction that names a run in `pipewright.thinning` may delete its events and trees, and record that it did.

DROP TRIGGER permanent ON "RunEvent";
CREATE TRIGGER permanent BEFORE UPDATE OR DELETE ON "RunEvent" FOR EACH ROW
  WHEN (OLD."runId"::text IS DISTINCT FROM current_setting('pipewright.thinning', true))
  EXECUTE FUNCTION refuse_change();
DROP TRIGGER permanent ON "CandidateTree";
CREATE TRIGGER permanent BEFORE UPDATE OR DELETE ON "CandidateTree" FOR EACH ROW
  WHEN (OLD."runId"::text IS DISTINCT FROM current_setting('pipewright.thinning', true))
  EXECUTE FUNCTION refuse_change();
DROP TRIGGER permanent_once_finished ON "Run";
CREATE TRIGGER permanent_once_finished BEFORE UPDATE ON "Run" FOR EACH ROW
  WHEN (OLD."finishedAt" IS NOT NULL AND OLD."id"::text IS DISTINCT FROM current_setting('pipewright.thinning', true))
  EXECUTE FUNCTION refuse_change();
CREATE TRIGGER permanent_but_for_thinning BEFORE UPDATE ON "Run" FOR EACH ROW
  WHEN (OLD."id"::text = current_setting('pipewright.thinning', true))
  EXECUTE FUNCTION refuse_change('thinnedAt', 'lastSequence');

-- Measurements, which workers make again if they are missing.

CREATE TABLE "WorkStorage" (
  "id" UUID NOT NULL,
  "projectId" UUID NOT NULL,
  "resultBytes" DOUBLE PRECISION NOT NULL,
  "searchBytes" DOUBLE PRECISION NOT NULL,
  CONSTRAINT "WorkStorage_pkey" PRIMARY KEY ("id"),
  CONSTRAINT "WorkStorage_projectId_fkey"
    FOREIGN KEY ("projectId") REFERENCES "Project" ("id") ON DELETE CASCADE ON UPDATE RESTRICT
);
CREATE INDEX "WorkStorage_projectId_idx" ON "WorkStorage" ("projectId");

CREATE TABLE "ProjectStorage" (
  "projectId" UUID NOT NULL,
  "inputBytes" DOUBLE PRECISION NOT NULL,
  "resultBytes" DOUBLE PRECISION NOT NULL,
  "searchBytes" DOUBLE PRECISION NOT NULL,
  "lastActivityId" UUID,
  "measuredAt" TIMESTAMPTZ(3) NOT NULL,
  CONSTRAINT "ProjectStorage_pkey" PRIMARY KEY ("projectId"),
  CONSTRAINT "ProjectStorage_projectId_fkey"
    FOREIGN KEY ("projectId") REFERENCES "Project" ("id") ON DELETE CASCADE ON UPDATE RESTRICT
);
