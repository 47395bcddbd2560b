import { useNavigate, useSearchParams } from 'react-router';

type Changes = Record<string, string | undefined>;

/** The state of a view lives in the address's query, so that it survives a reload and can be shared. */
export function useAddress(): [values: Changes, change: (changes: Changes) => void] {
  const [parameters] = useSearchParams();
  const navigate = useNavigate();
  function change(changes: Changes): void {
    // The router's copy lags while the view that the last change asked for is loading.
    const next = new URLSearchParams(location.search);
    for (const [name, value] of Object.entries(changes)) {
      if (value) next.set(name, value);
      else next.delete(name);
    }
    void navigate({ search: next.toString(), hash: location.hash }, { replace: true, preventScrollReset: true });
  }
  return [Object.fromEntries(parameters), change];
}
