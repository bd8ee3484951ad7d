import { readdirSync, readFileSync } from 'node:fs';

/** The ids of the dead-man processes that `parent` has started. Without a parent, the ids of all of them. */
export function deadManProcessesOf(parent) {
  const isDeadMan = (pid) => {
    try {
      const [, ppid] = /^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'));
      return (
        Number(ppid) === (parent ?? Number(ppid)) &&
        readFileSync(`/proc/${pid}/cmdline`).includes('dead-man.sh')
      );
    } catch {
      return false;
    }
  };
  return readdirSync('/proc').map(Number).filter(isDeadMan);
}
