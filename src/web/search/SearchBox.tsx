import type { ReactNode } from 'react';
import { Form, useMatch } from 'react-router';
import { useAddress } from '../ui/use-address';

export function SearchBox(): ReactNode {
  const [address] = useAddress();
  const text = useMatch('/search') ? address.text : undefined;
  return (
    <Form action="/search" role="search">
      <input
        key={text}
        type="search"
        name="text"
        aria-label="Search"
        placeholder="Search"
        defaultValue={text}
        maxLength={200}
        required
      />
    </Form>
  );
}
