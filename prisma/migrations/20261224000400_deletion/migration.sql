ALTER TABLE "Project" ADD COLUMN "purgeAt" TIMESTAMPTZ(3), ADD COLUMN "importedAt" TIMESTAMPTZ(3);
ALTER TABLE "Team" ADD COLUMN "purgeAt" TIMESTAMPTZ(3);

CREATE TYPE "UserKind" AS ENUM ('ACCOUNT', 'IMPORTED', 'DELETED');
ALTER TABLE "User" ADD COLUMN "purgeAt" TIMESTAMPTZ(3), ADD COLUMN "kind" "UserKind" NOT NULL DEFAULT 'ACCOUNT',
  ADD CONSTRAINT "User_only_accounts_sign_in" CHECK (
    "kind" = 'ACCOUNT' OR ("email" IS NULL AND "passwordHash" IS NULL AND NOT "isAdministrator")
  );

-- Deleting a row looks up whatever may refer to it.

CREATE INDEX "Project_baselineDesignId_idx" ON "Project" ("baselineDesignId");
CREATE INDEX "ProjectEvent_runId_idx" ON "ProjectEvent" ("runId");
CREATE INDEX "ProjectEvent_failureAnalysisId_idx" ON "ProjectEvent" ("failureAnalysisId");
CREATE INDEX "NetworkVersionPart_partHash_idx" ON "NetworkVersionPart" ("partHash");
CREATE INDEX "Scenario_ownNetworkId_idx" ON "Scenario" ("ownNetworkId");
CREATE INDEX "ScenarioVersion_networkVersionId_idx" ON "ScenarioVersion" ("networkVersionId");
CREATE INDEX "ScenarioVersion_builtDesignId_idx" ON "ScenarioVersion" ("builtDesignId");
CREATE INDEX "Study_scenarioVersionId_idx" ON "Study" ("scenarioVersionId");
CREATE INDEX "FailureAnalysis_projectId_idx" ON "FailureAnalysis" ("projectId");

-- History is permanent, but for a transaction that has declared itself a purge. That may delete rows, cut the ties of
-- a fork to what it deletes, and take a name out of the log. The function's arguments are the columns that anyone may
-- change.

CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  changeable text[] := coalesce(TG_ARGV, '{}');
BEGIN
  IF current_setting('pipewright.purging', true) = 'on' THEN
    IF TG_OP = 'DELETE' THEN
      RETURN OLD;
    END IF;
    changeable := changeable || CASE TG_TABLE_NAME
      WHEN 'NetworkVersion' THEN '{parentId}'
      WHEN 'ScenarioVersion' THEN '{parentId,builtDesignId}'
      WHEN 'Activity' THEN '{summary}'
    END::text[];
  END IF;
  IF TG_OP = 'UPDATE' AND cardinality(changeable) > 0 AND to_jsonb(NEW) - changeable = to_jsonb(OLD) - changeable THEN
    RETURN NEW;
  END IF;
  RAISE EXCEPTION 'This row of % is permanent.', TG_TABLE_NAME USING ERRCODE = 'restrict_violation';
END $$;

-- A team keeps an owner for as long as it exists.

CREATE OR REPLACE FUNCTION keep_an_owner() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  -- The lock makes two owners who step down at once take turns.
  PERFORM FROM "Team" WHERE "id" = OLD."teamId" FOR NO KEY UPDATE;
  IF FOUND AND NOT EXISTS (SELECT FROM "Membership" WHERE "teamId" = OLD."teamId" AND "role" = 'OWNER') THEN
    RAISE EXCEPTION 'A team cannot lose its last owner.' USING ERRCODE = 'restrict_violation';
  END IF;
  RETURN NULL;
END $$;

-- What an import brings is not news.

CREATE FUNCTION is_importing() RETURNS boolean LANGUAGE sql STABLE
  RETURN coalesce(current_setting('pipewright.importing', true) = 'on', false);

DROP TRIGGER announce_creation ON "Run";
CREATE CONSTRAINT TRIGGER announce_creation AFTER INSERT ON "Run" INITIALLY DEFERRED
  FOR EACH ROW WHEN (NOT is_importing()) EXECUTE FUNCTION record_project_event('RUN_CREATED');
DROP TRIGGER announce_creation ON "Design";
CREATE CONSTRAINT TRIGGER announce_creation AFTER INSERT ON "Design" INITIALLY DEFERRED
  FOR EACH ROW WHEN (NOT is_importing()) EXECUTE FUNCTION record_project_event('DESIGN_CREATED');
DROP TRIGGER announce_creation ON "FailureAnalysis";
CREATE CONSTRAINT TRIGGER announce_creation AFTER INSERT ON "FailureAnalysis" INITIALLY DEFERRED
  FOR EACH ROW WHEN (NOT is_importing()) EXECUTE FUNCTION record_project_event('FAILURE_ANALYSIS_STATUS_CHANGED');
