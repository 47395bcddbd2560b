-- The coordinate system and credits of a network that came from a map.

ALTER TABLE "NetworkVersion" ADD COLUMN "map" JSONB;
