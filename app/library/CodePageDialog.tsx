import type { ReactNode } from 'react';
import { codePageNames, type CodePage } from '../../shared/formats/text/code-page-names.ts';
import { baseName } from '../../shared/names.ts';
import { countOf } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { Select } from '../ui/inputs.tsx';
import { attempt } from '../ui/toasts.ts';
import { useLibrary } from './store.ts';

const options = { automatic: 'Automatic', ...codePageNames };
const examples = 5;

/** `folders` are ids, and none stands for the whole library. A choice takes effect at once. */
export function CodePageDialog({ folders }: { folders: string[] }): ReactNode {
  const library = useLibrary((state) => state.library);
  if (!library) return null;
  const [first, second] = folders;
  const top = library.folders.length > 1 ? library.tracks[0]?.id.split('/')[0] : '';
  const where = second
    ? countOf(folders.length, 'folder')
    : first
      ? `“${baseName(first)}”`
      : 'the library';
  const shown = library.tracks
    .filter(({ id }) => !first || id.startsWith(`${first}/`))
    .filter(({ title, artist }) => /[^ -~]/.test(title + artist))
    .slice(0, examples);
  const choose = (value: CodePage | 'automatic'): void =>
    attempt(call('nameCodePage', { folders, codePage: value === 'automatic' ? undefined : value }));
  return (
    <Dialog title="Alphabet of old tags">
      <p>
        Old tags do not say which alphabet they use, so Cradle guesses. If names in {where} look
        wrong, choose theirs. Your files are not changed.
      </p>
      <label className="field">
        Read old tags as
        <Select
          data-autofocus
          options={options}
          value={library.codePages[first ?? top ?? ''] ?? 'automatic'}
          onChoose={choose}
        />
      </label>
      <div role="status" className="soft">
        {shown.map(({ id, title, artist }) => (
          <div key={id} className="truncate">
            {[artist, title].filter(Boolean).join(' – ')}
          </div>
        ))}
      </div>
    </Dialog>
  );
}
