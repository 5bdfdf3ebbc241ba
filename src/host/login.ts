import { userInfo } from 'node:os';

/** An account of the operating system. Windows has no numbers for them. */
export interface Login {
  readonly name: string;
  readonly uid?: number;
}

/** By the system's own records: no environment variable changes it. Nothing if the account has no name. */
export function currentLogin(): Login | undefined {
  try {
    const { username, uid } = userInfo();
    return { name: username, uid: uid < 0 ? undefined : uid };
  } catch {
    return undefined;
  }
}

/** The account that owns a file. Node can name no account but the one that it runs as. */
export function ownerOf(uid: number): Login {
  const current = currentLogin();
  return current?.uid === uid
    ? current
    : {
        name: current?.uid === undefined ? 'the inbox' : `uid ${uid}`,
        uid: current?.uid === undefined ? undefined : uid,
      };
}
