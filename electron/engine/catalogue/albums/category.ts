import { extensionOf } from '../../../../shared/names.ts';
import type { Category, Tags } from '../../../../shared/tags.ts';

const podcast = /^(podcasts?|подкасты?|ポッドキャスト|播客)$/i;
const audiobook =
  /^(audio[ _-]?books?|books & spoken|h(ö|oe?)rb(u|ü|ue)ch(er)?|h(ö|oe?)rspiele?|livres? audio|audiolibr[oi]s?|luisterboek(en)?|ljudb(ok|öcker)|аудиокниг[аи]|オーディオブック|有声书)$/i;
const bookExtensions = new Set(['m4b', 'aa', 'aax']);

function categoryNamed(name: string): Category | undefined {
  if (podcast.test(name)) return 'podcast';
  return audiobook.test(name) ? 'audiobook' : undefined;
}

/** By the nearest folder in `path` that is named for podcasts or books. */
export function categoryOfFolder(path: string): Category | undefined {
  return path.normalize().split(/[\\/]/).map(categoryNamed).findLast(Boolean);
}

/** What a file says of itself comes before where it lies, and its extension last. */
export function categoryOf(tags: Tags, fileName: string, ofFolder?: Category): Category {
  return (
    tags.spokenWord ??
    categoryNamed(tags.genre) ??
    ofFolder ??
    (bookExtensions.has(extensionOf(fileName)) ? 'audiobook' : 'music')
  );
}
