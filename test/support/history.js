// SQL that fills a scenario version's history directly, since solving for thousands of designs would take hours.

const uuidIn = (id) => id.split('_')[1];

/**
 * Design n, from 1, is n minutes old, is by the authors in turn, costs 1000 + (37 n mod 1009), uses THESIS if n is a
 * multiple of 3, and has the label "shortlist" if n is a multiple of 10. Each has a comment and a candidate tree.
 */
export function historySql({ scenarioVersionId, authorIds, count }) {
  return `DO $$ DECLARE authors uuid[] := '{${authorIds.map(uuidIn)}}'; BEGIN
    -- Without triggers, which would announce each of them.
    SET LOCAL session_replication_role = replica;
    WITH runs AS (
      INSERT INTO "Run" (id, "teamId", "projectId", "scenarioId", "scenarioVersionId", "authorId", options, status,
        "createdAt", "finishedAt")
      SELECT gen_random_uuid(), s."teamId", s."projectId", s.id, v.id, authors[1 + n % cardinality(authors)],
        jsonb_build_object('seed', n, 'method', CASE WHEN n % 3 = 0 THEN 'THESIS' ELSE 'BEST' END), 'SUCCEEDED',
        timestamptz '2030-01-01 00:00Z' - n * interval '1 minute', now()
      FROM generate_series(${count}, 1, -1) n, "ScenarioVersion" v JOIN "Scenario" s ON s.id = v."scenarioId"
      WHERE v.id = '${uuidIn(scenarioVersionId)}' RETURNING *, (options->>'seed')::int AS n
    ), designs AS (
      INSERT INTO "Design" (id, "runId", "teamId", "projectId", "scenarioId", "scenarioVersionId", "authorId", method,
        "totalCost", "pipeCost", "sourceRaisingCost", "pumpCapitalCost", "pumpEnergyCost", redundancy, verification,
        "treeProvenOptimal", sources, pumps, loadings, quantities, name, labels, "createdAt")
      SELECT gen_random_uuid(), id, "teamId", "projectId", "scenarioId", "scenarioVersionId", "authorId",
        options->>'method', 1000 + 37 * n % 1009, 1000 + 37 * n % 1009, 0, 0, 0,
        '{"level": "NONE", "unprotectedLinks": []}', '{"feasible": true, "epanetVersion": "2.3", "violations": []}',
        false, '[]', '[]',
        '[{"loadingId": "base", "sources": []}]', '[]', n, CASE WHEN n % 10 = 0 THEN '{shortlist}' ELSE '{}' END::text[],
        "createdAt"
      FROM runs RETURNING *
    ), trees AS (
      INSERT INTO "CandidateTree" (id, "runId", number, "linkIds", "treesPriced", "elapsedSeconds")
      SELECT gen_random_uuid(), id, 1, '{}', 1, 0 FROM runs
    )
    INSERT INTO "Comment" (id, "teamId", "designId", "authorId", body)
    SELECT gen_random_uuid(), "teamId", id, "authorId", 'Seen' FROM designs;
  END $$`;
}
