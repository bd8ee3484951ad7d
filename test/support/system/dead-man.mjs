import { readdirSync, readFileSync } from 'node:fs';

/** The ids of the guards that a process has started, or of all. */
export function deadManProcessesOf(parent) {
  const isGuard = (pid) => {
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
  return readdirSync('/proc').map(Number).filter(isGuard);
}
