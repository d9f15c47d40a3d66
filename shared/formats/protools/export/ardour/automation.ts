import type { Envelope } from '../../mix/envelope.ts';
import { decimal } from '../plain-text.ts';
import { element, type XmlElement } from '../xml.ts';

/** Ardour's list of points, which serves a fader, a region's envelope and its fades alike. */
export function automationList(id: string, envelope: Envelope, state = 'Off'): XmlElement {
  let last = -1;
  const lines = envelope.map(({ position, gain }) => {
    // Ardour wants each point later than the one before, so a jump takes one sample.
    last = Math.max(position, last + 1);
    return `${last} ${decimal(gain)}\n`;
  });
  const attributes = { 'automation-id': id, 'interpolation-style': 'Linear', state };
  return element('AutomationList', attributes, [element('events', {}, lines.join(''))]);
}
