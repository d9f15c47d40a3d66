import type { ReactNode } from 'react';
import type { Model } from '../../shared/player-models.ts';

const drawings: Record<Model['family'], ReactNode> = {
  walkman: (
    <g transform="rotate(-28 32 32)">
      <rect x="11" y="19.5" width="9" height="3" rx="1.2" fill="#8b8f96" />
      <rect x="23" y="19.5" width="6" height="3" rx="1.2" fill="#8b8f96" />
      <rect x="1.5" y="21" width="61" height="23" rx="11.5" fill="#f5f5f2" stroke="#a9abad" />
      <path d="M5 39.5q3 4 8 4h38q5 0 8-4z" fill="#d9dad8" />
      <rect x="7" y="25.5" width="32" height="13" rx="4.5" fill="#3c4046" />
      <rect x="9.5" y="27.5" width="27" height="9" rx="2" fill="#b9d8c2" />
      <path d="M12 30.5h17M12 33.5h11M32 30.5h2" stroke="#33503f" strokeWidth="1.4" />
      <circle cx="50.5" cy="32.5" r="8.5" fill="#f47b20" />
      <circle cx="50.5" cy="32.5" r="5.2" fill="#e9eaea" stroke="#b85410" strokeWidth="0.8" />
      <path d="M49 30l4 2.5-4 2.5z" fill="#3c4046" />
    </g>
  ),
  gmini: (
    <>
      <rect x="9.5" y="5.5" width="45" height="53" rx="7" fill="#d7dadf" stroke="#8f959e" />
      <path d="M10 13q0-7 7-7v52q-7 0-7-7zM54 13q0-7-7-7v52q7 0 7-7z" fill="#bcc1c9" />
      <rect x="14" y="9.5" width="36" height="31" rx="3" fill="#39404b" />
      <rect x="16.5" y="12" width="31" height="26" rx="1" fill="#9ccbf0" />
      <rect x="16.5" y="19.5" width="31" height="5.5" fill="#27507a" />
      <path d="M19.5 16h15M19.5 28.5h21M19.5 33.5h13" stroke="#27507a" strokeWidth="1.6" />
      <path d="M19.5 22.25h18" stroke="#d5ebfc" strokeWidth="1.6" />
      <circle cx="32" cy="49.5" r="6.2" fill="#f3f4f6" stroke="#8f959e" strokeWidth="0.8" />
      <circle cx="32" cy="49.5" r="2.3" fill="#7d848f" />
      <path
        d="M17 47h4M17 52h4M43 47h4M43 52h4"
        stroke="#6c737e"
        strokeWidth="2.2"
        strokeLinecap="round"
      />
    </>
  ),
  ipod: (
    <>
      <rect x="14.5" y="3.5" width="35" height="57" rx="5" fill="#fafafa" stroke="#a9abad" />
      <rect x="18.5" y="7.5" width="27" height="21" rx="1.5" fill="#f1f5fa" stroke="#3c4046" />
      <rect x="19" y="13.5" width="26" height="4.5" fill="#3f86dc" />
      <path d="M27 10.75h10M21.5 21h15M21.5 25h11" stroke="#4a505a" strokeWidth="1.4" />
      <path d="M21.5 15.75h13" stroke="#ffffff" strokeWidth="1.4" />
      <circle cx="32" cy="44.5" r="11.5" fill="#dcdee2" />
      <circle cx="32" cy="44.5" r="4" fill="#fafafa" />
      <path
        d="M25.5 43v3l-2.4-1.5zM38.5 43v3l2.4-1.5zM29.5 36h5v1.2h-5zM31 51l2.4 1.3-2.4 1.3z"
        fill="#8f959e"
      />
    </>
  ),
  rockbox: (
    <>
      <rect x="13.5" y="4.5" width="37" height="55" rx="5.5" fill="#2b2c30" stroke="#6a6c73" />
      <rect x="17" y="8.5" width="30" height="23" rx="2" fill="#ffc001" />
      <rect x="20" y="11.5" width="10" height="10" rx="1" fill="#2b2c30" />
      <path d="M32.5 13.5h11.5M32.5 18.5h8M20 27h15" stroke="#2b2c30" strokeWidth="1.8" />
      <path d="M35 27h9" stroke="#b98b00" strokeWidth="1.8" />
      <circle cx="32" cy="45.5" r="10.5" fill="#44464c" />
      <circle cx="32" cy="45.5" r="3.8" fill="#1b1c1f" />
      <path
        d="M26.5 44v3l-2.4-1.5zM37.5 44v3l2.4-1.5zM30.5 37.5h3v1.2h-3zM31 51.3l2.4 1.3-2.4 1.3z"
        fill="#d6d8dc"
      />
    </>
  ),
  generic: (
    <g transform="rotate(-28 32 32)">
      <rect x="49.5" y="26.5" width="12" height="11" rx="1" fill="#cfd2d6" stroke="#8f959e" />
      <path d="M55.5 29.75h3M55.5 34.25h3" stroke="#6c737e" strokeWidth="2" />
      <rect x="3.5" y="21.5" width="47" height="21" rx="6" fill="#3f74b8" stroke="#2a5187" />
      <rect x="8" y="26" width="23" height="12" rx="2" fill="#cfe6f7" />
      <path d="M11 30h17M11 34h10" stroke="#27507a" strokeWidth="1.5" />
      <circle cx="40.5" cy="32" r="6" fill="#e9edf2" />
      <path d="M39 29.5l4 2.5-4 2.5z" fill="#2a5187" />
    </g>
  ),
  sansa: (
    <>
      <rect x="14.5" y="5.5" width="35" height="53" rx="5.5" fill="#26272b" stroke="#6a6c73" />
      <rect x="18" y="9.5" width="28" height="18" rx="2" fill="#08090b" />
      <path d="M20.5 13h11M39.5 13h4" stroke="#f7d038" strokeWidth="1.8" />
      <path d="M20.5 18h20M20.5 21.5h14" stroke="#55c3f7" strokeWidth="1.8" />
      <path d="M20.5 25h23" stroke="#55c3f7" strokeWidth="0.8" />
      <circle cx="43.5" cy="31.5" r="2" fill="#54565d" />
      <rect x="21" y="34.5" width="22" height="20" rx="5.5" fill="#3f4147" />
      <rect x="28" y="40.75" width="8" height="7.5" rx="2.2" fill="#1b1c1f" />
      <path
        d="M31 36.3l2.4 1.3-2.4 1.3zM25.8 43v3l-2.4-1.5zM38.2 43v3l2.4-1.5zM30.5 50.8h3v1.2h-3z"
        fill="#d6d8dc"
      />
    </>
  ),
};

export function Picture({ model }: { model: Model }): ReactNode {
  return (
    <svg className="picture" viewBox="0 0 64 64" aria-hidden>
      {drawings[model.family]}
    </svg>
  );
}
