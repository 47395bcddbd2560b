import { Component, Suspense, type ReactNode } from 'react';
import { cache } from '../client/cache';
import { hasCode } from '../client/errors';
import { isSharedPage } from '../client/token';
import { Button, LinkButton } from './Button';
import { Empty, Loading } from './states';

interface Props {
  /** A new value clears an error, as a new `key` would, but keeps the children on screen while others load. */
  resetKey?: string;
  children: ReactNode;
}

interface State {
  error?: Error;
}

const forgetFailures = (): void =>
  cache.removeQueries({ predicate: ({ state }) => state.status === 'error' && state.data === undefined });

/** Shows that its children are loading, or why they could not be loaded. */
export class Boundary extends Component<Props, State> {
  override state: State = {};

  static getDerivedStateFromError(error: Error): State {
    return { error };
  }

  override componentDidUpdate(before: Props, { error }: State): void {
    if (error && before.resetKey !== this.props.resetKey) this.retry();
  }

  override componentWillUnmount(): void {
    if (this.state.error) forgetFailures();
  }

  private readonly retry = (): void => {
    forgetFailures();
    this.setState({ error: undefined });
  };

  override render(): ReactNode {
    const { error } = this.state;
    if (!error) return <Suspense fallback={<Loading />}>{this.props.children}</Suspense>;
    const isMissing = hasCode(error, 'NOT_FOUND');
    const action = isMissing ? (
      <LinkButton to="/" reloadDocument={isSharedPage}>
        Go to projects
      </LinkButton>
    ) : (
      <Button onClick={this.retry}>Try again</Button>
    );
    return (
      <div role="alert">
        <Empty title={isMissing ? 'Not found' : 'This could not be loaded'} action={action}>
          {error.message}
        </Empty>
      </div>
    );
  }
}
