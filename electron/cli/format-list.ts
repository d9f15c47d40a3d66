import { InvalidArgumentError } from 'commander';
import { formatNames, type FormatName } from '../../shared/player-models.ts';

export function parseFormats(list: string): FormatName[] {
  return list.split(',').map((text) => {
    const format = formatNames.find((name) => name === text.trim().toLowerCase());
    if (!format) throw new InvalidArgumentError(`Choose from ${formatNames.join(', ')}.`);
    return format;
  });
}
