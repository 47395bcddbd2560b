-- Credentials and invitations from before did not record what made them, so each stands alone.

ALTER TABLE "User" ADD COLUMN "suspendedAt" TIMESTAMPTZ(3);

ALTER TABLE "Credential" ADD COLUMN "parentId" UUID, ADD COLUMN "authorId" UUID;
CREATE INDEX "Credential_parentId_idx" ON "Credential" ("parentId");
ALTER TABLE "Credential" ADD CONSTRAINT "Credential_parentId_fkey"
  FOREIGN KEY ("parentId") REFERENCES "Credential" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT;
ALTER TABLE "Credential" ADD CONSTRAINT "Credential_authorId_fkey"
  FOREIGN KEY ("authorId") REFERENCES "User" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT;

ALTER TABLE "Invitation" ADD COLUMN "parentId" UUID;
CREATE INDEX "Invitation_parentId_idx" ON "Invitation" ("parentId");
ALTER TABLE "Invitation" ADD CONSTRAINT "Invitation_parentId_fkey"
  FOREIGN KEY ("parentId") REFERENCES "Credential" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT;

CREATE TYPE "TeamCreators" AS ENUM ('ADMINISTRATORS', 'MEMBERS', 'EVERYONE');

CREATE TABLE "ServerPolicy" (
  "id" INTEGER NOT NULL,
  "teamCreators" "TeamCreators" NOT NULL,
  CONSTRAINT "ServerPolicy_pkey" PRIMARY KEY ("id"),
  CONSTRAINT "ServerPolicy_one_row" CHECK ("id" = 1)
);
