/** Signs users in for the page, and describes each as a `Person`: a name, a role and the commands that it allows. */
import { commandNames } from '../../../machines/actions/table.ts';
import { isMessage } from '../../../machines/message.ts';
import type { SignIn } from '../../line/commands/sign-in.ts';
import { denial, type RoleTable } from '../../settings/roles.ts';
import { findUser, type User } from '../../settings/users.ts';
import type { LineApi, Person } from './view.ts';

export function peopleOf(signIn: SignIn, roles: RoleTable): Pick<LineApi, 'names' | 'signIn' | 'recall'> {
  const personOf = ({ name, role, pin }: User): Person => ({
    name,
    role,
    may: commandNames.filter((action) => denial(roles, role, action) === null),
    key: pin.salt,
  });
  return {
    names: async () => (await signIn.users()).map(({ name }) => name),
    async signIn(name, pin) {
      const user = await signIn.check(name, pin, 'web');
      return isMessage(user) ? user : personOf(user);
    },
    async recall({ name, key }) {
      const user = findUser(await signIn.users(), name);
      return user?.pin.salt === key ? personOf(user) : null;
    },
  };
}
