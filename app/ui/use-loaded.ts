import { useEffect, useState } from 'react';
import { toFault, type Fault } from '../../shared/errors.ts';

/** What `load` gives for `key`. Both fields are absent until it has answered. */
export function useLoaded<Key, Value>(
  key: Key,
  load: (key: Key) => Promise<Value>,
): { value?: Value; fault?: Fault } {
  const [loaded, setLoaded] = useState<{ key: Key; value?: Value; fault?: Fault }>();
  useEffect(() => {
    let wanted = true;
    load(key).then(
      (value) => wanted && setLoaded({ key, value }),
      (error: unknown) => wanted && setLoaded({ key, fault: toFault(error) }),
    );
    return () => {
      wanted = false;
    };
  }, [key, load]);
  return loaded?.key === key ? loaded : {};
}
