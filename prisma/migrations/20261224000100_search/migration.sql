-- The words of projects, scenarios, designs and comments, in a B-tree. A GIN index would collect every match of a
-- common word before the first could be returned, whereas a B-tree is read in order and no further than the page.

CREATE TABLE "SearchWord" (
  "subjectId" UUID NOT NULL,
  -- In byte order, the words that begin alike lie together.
  "word" TEXT COLLATE "C" NOT NULL,
  "previousWord" TEXT COLLATE "C" NOT NULL,
  "teamId" UUID NOT NULL,
  "subjectType" TEXT NOT NULL,
  "age" DOUBLE PRECISION NOT NULL,

  CONSTRAINT "SearchWord_pkey" PRIMARY KEY ("subjectId", "word")
);

-- A database whose locale is C knows the case of ASCII letters only, so a Unicode collation is used if there is one.

DO $$ BEGIN
  EXECUTE format(
    'CREATE FUNCTION unicode_lower(text) RETURNS text LANGUAGE sql IMMUTABLE RETURN lower($1 COLLATE pg_catalog.%I)',
    (SELECT name FROM unnest('{pg_c_utf8,und-x-icu,C.utf8,default}'::text[]) WITH ORDINALITY AS known(name, place)
     WHERE to_regcollation('pg_catalog.' || quote_ident(name)) IS NOT NULL ORDER BY place LIMIT 1));
END $$;

-- Splits stored text and what is searched for alike. Postgres's own parser depends on the locale, keeps "A/B" and
-- "north.inp" whole, and finds no words in scripts that are written without spaces.

CREATE FUNCTION search_words(content text) RETURNS SETOF text LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
  -- Accents, Hebrew and Arabic vowel marks, and what is invisible.
  ignored CONSTANT text := '[\u00ad\u0300-\u036f\u0591-\u05bd\u05bf-\u05c7\u0640\u064b-\u065f\u200c\u200d\ufe00-\ufe0f]';
  -- Spaces, punctuation and symbols.
  separators CONSTANT text := '[\u0001-\u002f\u003a-\u0060\u007b-\u00bf\u00d7\u00f7\u055a-\u055f\u0589\u05be\u060c\u061b'
    '\u061f\u06d4\u0964\u0965\u0f0b-\u0f12\u104a\u104b\u1360-\u1368\u17d4\u17d5\u2000-\u2bff\u3000-\u3004\u3008-\u3020'
    '\u30fb\ufeff\U0001f000-\U0001faff\U000e0000-\U0010ffff]+';
  -- Thai, Lao, Burmese, Khmer, Japanese, Chinese and Korean, in which any character may begin a word.
  unspaced CONSTANT text := '[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3005-\u3007\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af'
    '\U00020000-\U0003ffff]+';
  plain text := regexp_replace(unicode_lower(normalize(content, NFKD)), ignored, '', 'g');
BEGIN
  plain := normalize(replace(translate(plain, 'ςıłøđ', 'σilod'), 'ß', 'ss'), NFC);
  plain := regexp_replace(plain, separators, ' ', 'g');
  RETURN QUERY
    SELECT left(word, 40) FROM string_to_table(regexp_replace(plain, unspaced, ' ', 'g'), ' ') word WHERE word <> ''
    UNION ALL
    SELECT substr(run[1], start, 3) FROM regexp_matches(plain, unspaced, 'g') run, generate_series(1, length(run[1])) start;
END $$;

CREATE FUNCTION store_search_words(type text, id uuid, team uuid, made timestamptz, content text) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "SearchWord" ("subjectId", "word", "previousWord", "teamId", "subjectType", "age")
  SELECT id, term, lag(term, 1, '') OVER (ORDER BY term), team, type, -floor(extract(epoch FROM made) * 1000)
  FROM (SELECT DISTINCT term COLLATE "C" AS term FROM search_words(content) term) words;
END $$;

CREATE FUNCTION keep_search_words() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  content text;
BEGIN
  IF TG_OP <> 'INSERT' THEN
    DELETE FROM "SearchWord" WHERE "subjectId" = OLD."id";
  END IF;
  IF TG_OP <> 'DELETE' THEN
    CASE TG_TABLE_NAME
      WHEN 'Project' THEN content := concat_ws(' ', NEW."name", NEW."description");
      WHEN 'Scenario' THEN content := NEW."name";
      WHEN 'Design' THEN content := concat_ws(' ', NEW."name", array_to_string(NEW."labels", ' '));
      WHEN 'Comment' THEN content := NEW."body";
    END CASE;
    PERFORM store_search_words(TG_TABLE_NAME, NEW."id", NEW."teamId", NEW."createdAt", content);
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER searchable AFTER INSERT OR DELETE OR UPDATE OF "name", "description" ON "Project"
  FOR EACH ROW EXECUTE FUNCTION keep_search_words();
CREATE TRIGGER searchable AFTER INSERT OR DELETE OR UPDATE OF "name" ON "Scenario"
  FOR EACH ROW EXECUTE FUNCTION keep_search_words();
CREATE TRIGGER searchable AFTER INSERT OR DELETE OR UPDATE OF "name", "labels" ON "Design"
  FOR EACH ROW EXECUTE FUNCTION keep_search_words();
CREATE TRIGGER searchable AFTER INSERT OR DELETE OR UPDATE OF "body" ON "Comment"
  FOR EACH ROW EXECUTE FUNCTION keep_search_words();

-- The triggers index what is already there.

UPDATE "Project" SET "name" = "name";
UPDATE "Scenario" SET "name" = "name";
UPDATE "Design" SET "name" = "name" WHERE "name" IS NOT NULL OR "labels" <> '{}';
UPDATE "Comment" SET "body" = "body";

CREATE INDEX "SearchWord_in_order" ON "SearchWord" ("teamId", "subjectType", "word", "age", "subjectId");
