import { useSyncExternalStore, type ReactNode } from 'react';
import { Link, NavLink, Outlet, ScrollRestoration, useLocation } from 'react-router';
import { SignInPage, signOut } from '../account/entry-pages';
import { useLive } from '../client/queries';
import { currentToken, onTokenChange } from '../client/token';
import { ViewerDocument } from '../generated/graphql';
import { SearchBox } from '../search/SearchBox';
import { ActionButton } from '../ui/ActionButton';
import { Boundary } from '../ui/Boundary';
import { LinkButton } from '../ui/Button';
import { Page } from '../ui/Page';
import { Empty } from '../ui/states';
import { Brand } from './Brand';

/** Starts afresh whenever someone signs in or out, in any tab. */
export function Root(): ReactNode {
  const token = useSyncExternalStore(onTokenChange, currentToken);
  return (
    <>
      <Boundary key={token}>
        <Outlet />
      </Boundary>
      <ScrollRestoration />
    </>
  );
}

/** A stranger signs in at the address that they came for, and then sees it. */
export function Shell(): ReactNode {
  const { viewer } = useLive(ViewerDocument, {});
  const { pathname } = useLocation();
  if (!viewer) return <SignInPage />;
  return (
    <>
      <a className="skip" href="#main">
        Skip to the content
      </a>
      <header className="top-bar">
        <Link to="/">
          <Brand />
        </Link>
        <nav aria-label="Main">
          <NavLink to="/" end>
            Projects
          </NavLink>
          {viewer.user.isAdministrator && <NavLink to="/administration">Administration</NavLink>}
          <a href="/graphiql">API explorer</a>
        </nav>
        <SearchBox />
        <nav aria-label="Account">
          <NavLink to="/account" title="Account and API tokens">
            {viewer.user.name}
          </NavLink>
          <ActionButton variant="quiet" act={signOut}>
            Sign out
          </ActionButton>
        </nav>
      </header>
      <main id="main" tabIndex={-1}>
        <Boundary key={pathname}>
          <Outlet />
        </Boundary>
      </main>
    </>
  );
}

export function UnknownPage(): ReactNode {
  return (
    <Page title="Not found">
      <Empty title="There is no page at this address" action={<LinkButton to="/">Go to projects</LinkButton>} />
    </Page>
  );
}
