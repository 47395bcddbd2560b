ALTER TABLE "Credential" ADD COLUMN "confirmedAt" TIMESTAMPTZ(3), ADD COLUMN "mayAdmit" BOOLEAN NOT NULL DEFAULT false;

-- Tokens from before could all invite, and programs rely on that.
UPDATE "Credential" SET "mayAdmit" = true WHERE "kind" = 'API_TOKEN' AND "parentId" IS NULL;

CREATE TABLE "OpenIdIdentity" (
  "issuer" TEXT NOT NULL,
  "subject" TEXT NOT NULL,
  "userId" UUID NOT NULL,
  "email" TEXT,
  "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  CONSTRAINT "OpenIdIdentity_pkey" PRIMARY KEY ("issuer", "subject"),
  CONSTRAINT "OpenIdIdentity_userId_fkey"
    FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE CASCADE ON UPDATE RESTRICT
);
CREATE UNIQUE INDEX "OpenIdIdentity_userId_issuer_key" ON "OpenIdIdentity" ("userId", "issuer");

CREATE TYPE "OpenIdPurpose" AS ENUM ('SIGN_IN', 'LINK', 'CONFIRM');

CREATE TABLE "OpenIdVisit" (
  "secretHash" TEXT NOT NULL,
  "purpose" "OpenIdPurpose" NOT NULL,
  "credentialId" UUID,
  "expiresAt" TIMESTAMPTZ(3) NOT NULL,
  CONSTRAINT "OpenIdVisit_pkey" PRIMARY KEY ("secretHash")
);
CREATE INDEX "OpenIdVisit_expiresAt_idx" ON "OpenIdVisit" ("expiresAt");
