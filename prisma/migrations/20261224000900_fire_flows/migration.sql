ALTER TYPE "JobKind" ADD VALUE 'FIRE_FLOW_ANALYSIS';

CREATE TABLE "FireFlowAnalysis" (
  "id" UUID NOT NULL,
  "teamId" UUID NOT NULL,
  "projectId" UUID NOT NULL,
  "scenarioVersionId" UUID NOT NULL,
  "designId" UUID,
  "authorId" UUID NOT NULL,
  "options" JSONB NOT NULL,
  "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "status" "RunStatus" NOT NULL DEFAULT 'QUEUED',
  "attempts" INTEGER NOT NULL DEFAULT 0,
  "cancelRequestedAt" TIMESTAMPTZ(3),
  "startedAt" TIMESTAMPTZ(3),
  "finishedAt" TIMESTAMPTZ(3),
  "engineVersion" TEXT,
  "progress" DOUBLE PRECISION NOT NULL DEFAULT 0,
  "failureReason" TEXT,
  "summary" JSONB,
  CONSTRAINT "FireFlowAnalysis_pkey" PRIMARY KEY ("id"),
  CONSTRAINT "FireFlowAnalysis_finish_is_dated" CHECK (("finishedAt" IS NULL) = ("status" IN ('QUEUED', 'RUNNING')))
);
CREATE INDEX "FireFlowAnalysis_scenarioVersionId_id_idx" ON "FireFlowAnalysis" ("scenarioVersionId", "id");
CREATE INDEX "FireFlowAnalysis_designId_id_idx" ON "FireFlowAnalysis" ("designId", "id");
CREATE INDEX "FireFlowAnalysis_projectId_idx" ON "FireFlowAnalysis" ("projectId");

CREATE TABLE "HydrantFlow" (
  "analysisId" UUID NOT NULL,
  "position" INTEGER NOT NULL,
  "result" JSONB NOT NULL,
  CONSTRAINT "HydrantFlow_pkey" PRIMARY KEY ("analysisId", "position")
);

ALTER TABLE "FireFlowAnalysis" ADD CONSTRAINT "FireFlowAnalysis_projectId_fkey"
  FOREIGN KEY ("projectId") REFERENCES "Project" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT;
ALTER TABLE "FireFlowAnalysis" ADD CONSTRAINT "FireFlowAnalysis_scenarioVersionId_fkey"
  FOREIGN KEY ("scenarioVersionId") REFERENCES "ScenarioVersion" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT;
ALTER TABLE "FireFlowAnalysis" ADD CONSTRAINT "FireFlowAnalysis_designId_fkey"
  FOREIGN KEY ("designId") REFERENCES "Design" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT;
ALTER TABLE "FireFlowAnalysis" ADD CONSTRAINT "FireFlowAnalysis_authorId_fkey"
  FOREIGN KEY ("authorId") REFERENCES "User" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT;
ALTER TABLE "HydrantFlow" ADD CONSTRAINT "HydrantFlow_analysisId_fkey"
  FOREIGN KEY ("analysisId") REFERENCES "FireFlowAnalysis" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT;

CREATE TRIGGER permanent BEFORE UPDATE OR DELETE ON "HydrantFlow" FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER permanent_request BEFORE DELETE OR UPDATE OF
  "id", "teamId", "projectId", "scenarioVersionId", "designId", "authorId", "options", "createdAt"
  ON "FireFlowAnalysis" FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER permanent_once_finished BEFORE UPDATE ON "FireFlowAnalysis"
  FOR EACH ROW WHEN (OLD."finishedAt" IS NOT NULL) EXECUTE FUNCTION refuse_change();
