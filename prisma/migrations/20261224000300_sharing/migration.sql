-- Guests and links are ways in, not history, so they go with what they open.

ALTER TABLE "Credential" ADD COLUMN "isReadOnly" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "Invitation" ADD COLUMN "projectId" UUID,
  ADD CONSTRAINT "Invitation_guests_own_nothing" CHECK ("projectId" IS NULL OR "role" <> 'OWNER');
CREATE INDEX "Invitation_projectId_id_idx" ON "Invitation" ("projectId", "id");
ALTER TABLE "Invitation" ADD CONSTRAINT "Invitation_projectId_fkey"
  FOREIGN KEY ("projectId") REFERENCES "Project" ("id") ON DELETE CASCADE ON UPDATE RESTRICT;

CREATE TABLE "Guest" (
  "id" UUID NOT NULL,
  "teamId" UUID NOT NULL,
  "projectId" UUID NOT NULL,
  "userId" UUID NOT NULL,
  "role" "Role" NOT NULL,
  "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  CONSTRAINT "Guest_pkey" PRIMARY KEY ("id"),
  CONSTRAINT "Guest_owns_nothing" CHECK ("role" <> 'OWNER')
);
CREATE UNIQUE INDEX "Guest_projectId_userId_key" ON "Guest" ("projectId", "userId");
CREATE INDEX "Guest_userId_idx" ON "Guest" ("userId");
ALTER TABLE "Guest" ADD CONSTRAINT "Guest_projectId_fkey"
  FOREIGN KEY ("projectId") REFERENCES "Project" ("id") ON DELETE CASCADE ON UPDATE RESTRICT;
ALTER TABLE "Guest" ADD CONSTRAINT "Guest_userId_fkey"
  FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE CASCADE ON UPDATE RESTRICT;

CREATE TABLE "ShareLink" (
  "id" UUID NOT NULL,
  "teamId" UUID NOT NULL,
  "projectId" UUID NOT NULL,
  "designId" UUID NOT NULL,
  "baseDesignId" UUID,
  "authorId" UUID NOT NULL,
  "name" TEXT NOT NULL,
  "secretHash" TEXT NOT NULL,
  "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "expiresAt" TIMESTAMPTZ(3) NOT NULL,
  "revokedAt" TIMESTAMPTZ(3),
  "lastUsedAt" TIMESTAMPTZ(3),
  "parentId" UUID,
  CONSTRAINT "ShareLink_pkey" PRIMARY KEY ("id"),
  CONSTRAINT "ShareLink_named" CHECK ("name" <> '')
);
CREATE UNIQUE INDEX "ShareLink_secretHash_key" ON "ShareLink" ("secretHash");
CREATE INDEX "ShareLink_projectId_id_idx" ON "ShareLink" ("projectId", "id");
CREATE INDEX "ShareLink_designId_idx" ON "ShareLink" ("designId");
CREATE INDEX "ShareLink_baseDesignId_idx" ON "ShareLink" ("baseDesignId");
CREATE INDEX "ShareLink_authorId_idx" ON "ShareLink" ("authorId");
CREATE INDEX "ShareLink_parentId_idx" ON "ShareLink" ("parentId");
ALTER TABLE "ShareLink" ADD CONSTRAINT "ShareLink_projectId_fkey"
  FOREIGN KEY ("projectId") REFERENCES "Project" ("id") ON DELETE CASCADE ON UPDATE RESTRICT;
ALTER TABLE "ShareLink" ADD CONSTRAINT "ShareLink_designId_fkey"
  FOREIGN KEY ("designId") REFERENCES "Design" ("id") ON DELETE CASCADE ON UPDATE RESTRICT;
ALTER TABLE "ShareLink" ADD CONSTRAINT "ShareLink_baseDesignId_fkey"
  FOREIGN KEY ("baseDesignId") REFERENCES "Design" ("id") ON DELETE CASCADE ON UPDATE RESTRICT;
ALTER TABLE "ShareLink" ADD CONSTRAINT "ShareLink_authorId_fkey"
  FOREIGN KEY ("authorId") REFERENCES "User" ("id") ON DELETE CASCADE ON UPDATE RESTRICT;
ALTER TABLE "ShareLink" ADD CONSTRAINT "ShareLink_parentId_fkey"
  FOREIGN KEY ("parentId") REFERENCES "Credential" ("id") ON DELETE CASCADE ON UPDATE RESTRICT;

-- A project numbers its own events, since gaps in the team's numbers would tell a guest how busy the rest is.

ALTER TABLE "ActivityEvent" ADD COLUMN "projectSequence" INTEGER;
UPDATE "ActivityEvent" e SET "projectSequence" = numbered.place
FROM (
  SELECT "activityId", row_number() OVER (PARTITION BY "projectId" ORDER BY "sequence") AS place
  FROM "ActivityEvent" WHERE "projectId" IS NOT NULL
) numbered WHERE numbered."activityId" = e."activityId";
DROP INDEX "ActivityEvent_projectId_sequence_idx";
CREATE UNIQUE INDEX "ActivityEvent_projectId_projectSequence_key" ON "ActivityEvent" ("projectId", "projectSequence");

-- record_activity_event holds the project's row by now, so these take turns.
CREATE FUNCTION number_in_project() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  SELECT coalesce(max("projectSequence"), 0) + 1 INTO NEW."projectSequence"
  FROM "ActivityEvent" WHERE "projectId" = NEW."projectId";
  RETURN NEW;
END $$;
CREATE TRIGGER number_in_project BEFORE INSERT ON "ActivityEvent"
  FOR EACH ROW WHEN (NEW."projectId" IS NOT NULL) EXECUTE FUNCTION number_in_project();
