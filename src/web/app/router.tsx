import { createBrowserRouter } from 'react-router';
import { AccountPage } from '../account/AccountPage';
import { AdministrationPage } from '../account/AdministrationPage';
import { InvitationPage } from '../account/InvitationPage';
import { OpenIdPage } from '../account/OpenId';
import { PasswordResetPage, SetUpPage } from '../account/entry-pages';
import { ComparePage } from '../compare/ComparePage';
import { DesignPage } from '../design/DesignPage';
import { MapEditorPage } from '../editor/MapEditorPage';
import { AddFilesPage, NewScenarioPage, ReplaceScenarioPage } from '../import/import-pages';
import { ProjectPage } from '../project/ProjectPage';
import { RunPage } from '../run/RunPage';
import { EditPage } from '../scenario/edit/EditPage';
import { ScenarioPage } from '../scenario/ScenarioPage';
import { SharedPage } from '../share/SharedPage';
import { SharingPage } from '../share/SharingPage';
import { SearchPage } from '../search/SearchPage';
import { StudyPage } from '../study/StudyPage';
import { FeedPage } from '../team/FeedPage';
import { ProjectsPage } from '../team/ProjectsPage';
import { TeamPage } from '../team/TeamPage';
import { Root, Shell, UnknownPage } from './Shell';

export const router = createBrowserRouter([
  {
    Component: Root,
    children: [
      { path: 'setup', Component: SetUpPage },
      { path: 'shared', Component: SharedPage },
      { path: 'invitation', Component: InvitationPage },
      { path: 'password-reset', Component: PasswordResetPage },
      { path: 'openid', Component: OpenIdPage },
      {
        Component: Shell,
        children: [
          { index: true, Component: ProjectsPage },
          { path: 'account', Component: AccountPage },
          { path: 'administration', Component: AdministrationPage },
          { path: 'search', Component: SearchPage },
          { path: 'teams/:id', Component: TeamPage },
          { path: 'teams/:id/feed', Component: FeedPage },
          { path: 'projects/:id', Component: ProjectPage },
          { path: 'projects/:id/import', Component: NewScenarioPage },
          { path: 'projects/:id/sharing', Component: SharingPage },
          { path: 'scenarios/:id', Component: ScenarioPage },
          { path: 'scenarios/:id/edit', Component: EditPage },
          { path: 'scenarios/:id/map', Component: MapEditorPage },
          { path: 'scenarios/:id/add', Component: AddFilesPage },
          { path: 'scenarios/:id/import', Component: ReplaceScenarioPage },
          { path: 'runs/:id', Component: RunPage },
          { path: 'designs/:id', Component: DesignPage },
          { path: 'compare', Component: ComparePage },
          { path: 'studies/:id', Component: StudyPage },
          { path: '*', Component: UnknownPage },
        ],
      },
    ],
  },
]);
