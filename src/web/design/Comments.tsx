import type { ReactNode } from 'react';
import { useList, useLive } from '../client/queries';
import { mutate } from '../client/request';
import {
  CommentCreateDocument,
  CommentDeleteDocument,
  CommentsDocument,
  CommentUpdateDocument,
  ViewerDocument,
} from '../generated/graphql';
import { byline } from '../project/names';
import { FormDialog } from '../ui/Dialog';
import { TextArea } from '../ui/fields';
import { Form } from '../ui/Form';
import { Empty } from '../ui/states';
import { ShowMore } from '../ui/Table';
import type { DesignInProject } from './results';

export function Comments({
  design: { id: designId, project, scenarioVersion },
}: {
  design: DesignInProject;
}): ReactNode {
  const list = useList(CommentsDocument, { id: designId }, ({ design }) => design?.comments);
  const { viewer } = useLive(ViewerDocument, {});
  const isOpen = !project.archivedAt && !scenarioVersion.scenario.archivedAt;
  return (
    <>
      {list.items.length === 0 && <Empty title="No comments" />}
      <ul className="divided">
        {list.items.map((comment) => (
          <li key={comment.id} className="row spread">
            <div>
              <small>
                {byline(comment)}
                {comment.editedAt && ' (edited)'}
              </small>
              <p className="prose">{comment.body}</p>
            </div>
            {isOpen && (comment.author.id === viewer?.user.id || project.viewerRole === 'OWNER') && (
              <div className="row">
                {comment.author.id === viewer?.user.id && (
                  <FormDialog
                    label="Edit"
                    variant="quiet"
                    title="Edit comment"
                    submitLabel="Save"
                    onSubmit={(values) =>
                      mutate(CommentUpdateDocument, { commentId: comment.id, body: values.text('body') })
                    }
                  >
                    <TextArea label="Comment" name="body" required defaultValue={comment.body} />
                  </FormDialog>
                )}
                <FormDialog
                  label="Delete"
                  variant="quiet"
                  submitLabel="Delete comment"
                  onSubmit={() => mutate(CommentDeleteDocument, { commentId: comment.id })}
                >
                  <p>A deleted comment cannot be brought back.</p>
                </FormDialog>
              </div>
            )}
          </li>
        ))}
      </ul>
      <ShowMore list={list} />
      {isOpen && (
        <div className="padded ruled">
          <Form
            submitLabel="Add comment"
            onSubmit={(values) => mutate(CommentCreateDocument, { designId, body: values.text('body') })}
            onDone={(form) => form.reset()}
          >
            <TextArea label="Your comment" name="body" required />
          </Form>
        </div>
      )}
    </>
  );
}
