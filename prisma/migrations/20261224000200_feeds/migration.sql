-- A team's feed is its activity log, numbered in the order of commits. Ids are no cursor: they are drawn earlier.

CREATE TABLE "Feed" (
  "teamId" UUID NOT NULL,
  "lastSequence" INTEGER NOT NULL,

  CONSTRAINT "Feed_pkey" PRIMARY KEY ("teamId"),
  CONSTRAINT "Feed_teamId_fkey" FOREIGN KEY ("teamId") REFERENCES "Team" ("id") ON DELETE CASCADE ON UPDATE RESTRICT
);

CREATE TABLE "ActivityEvent" (
  "teamId" UUID NOT NULL,
  "sequence" INTEGER NOT NULL,
  "projectId" UUID,
  "activityId" UUID NOT NULL,

  CONSTRAINT "ActivityEvent_pkey" PRIMARY KEY ("teamId", "sequence"),
  CONSTRAINT "ActivityEvent_activityId_fkey" FOREIGN KEY ("activityId") REFERENCES "Activity" ("id")
    ON DELETE CASCADE ON UPDATE RESTRICT
);

INSERT INTO "ActivityEvent"
SELECT "teamId", row_number() OVER (PARTITION BY "teamId" ORDER BY "id"), "projectId", "id"
FROM "Activity" WHERE "teamId" IS NOT NULL;
INSERT INTO "Feed" SELECT "teamId", max("sequence") FROM "ActivityEvent" GROUP BY "teamId";

CREATE UNIQUE INDEX "ActivityEvent_activityId_key" ON "ActivityEvent" ("activityId");
CREATE INDEX "ActivityEvent_projectId_sequence_idx" ON "ActivityEvent" ("projectId", "sequence");

-- The trigger waits for the commit, and the feed's row is the last that a transaction locks. The team's own row would
-- not do, because some transactions lock that before their project's.

CREATE FUNCTION record_activity_event() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  -- A purge may have taken the entry with it.
  IF NOT EXISTS (SELECT FROM "Activity" WHERE "id" = NEW."id") THEN
    RETURN NULL;
  END IF;
  -- A project event of the same transaction may come later, and locks this row.
  PERFORM FROM "Project" WHERE "id" = NEW."projectId" FOR NO KEY UPDATE;
  WITH feed AS (
    INSERT INTO "Feed" VALUES (NEW."teamId", 1)
    ON CONFLICT ("teamId") DO UPDATE SET "lastSequence" = "Feed"."lastSequence" + 1 RETURNING *
  )
  INSERT INTO "ActivityEvent" SELECT "teamId", "lastSequence", NEW."projectId", NEW."id" FROM feed;
  PERFORM pg_notify('pipewright', 'activity:' || owner) FROM unnest(ARRAY[NEW."teamId", NEW."projectId"]) owner
    WHERE owner IS NOT NULL;
  RETURN NULL;
END $$;

-- The log that an import brings is not news.
CREATE CONSTRAINT TRIGGER announce_creation AFTER INSERT ON "Activity" INITIALLY DEFERRED FOR EACH ROW
  WHEN (NEW."teamId" IS NOT NULL AND current_setting('pipewright.importing', true) IS DISTINCT FROM 'on')
  EXECUTE FUNCTION record_activity_event();
