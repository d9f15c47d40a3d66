import { Binary, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { BlockNode, SessionBlocks } from '../../../shared/formats/protools/opened.ts';
import { FaultText } from '../../ui/FaultText.tsx';
import { Loading } from '../../ui/Loading.tsx';
import { Placeholder } from '../../ui/Placeholder.tsx';
import { useLoaded } from '../../ui/use-loaded.ts';
import { BlockDetail } from './BlockDetail.tsx';
import './blocks.css';
import { BlockTree } from './BlockTree.tsx';

export function BlockView({ load }: { load(): Promise<SessionBlocks> }): ReactNode {
  // The first `load` will do: the view lasts as long as its session.
  const [loadOnce] = useState(() => load);
  const { value: file, fault } = useLoaded('blocks', loadOnce);
  const [picked, setPicked] = useState<BlockNode>();
  if (fault) {
    return (
      <Placeholder picture={<TriangleAlert />} title="The blocks could not be read">
        <FaultText fault={fault} />
      </Placeholder>
    );
  }
  if (!file) return <Loading picture={<Binary />} title="Reading the blocks" />;
  const block = picked ?? file.blocks[1] ?? file.blocks[0];
  return (
    <div className="blocks">
      <BlockTree file={file} picked={block} onPick={setPicked} />
      {block && <BlockDetail key={block.offset} file={file} block={block} />}
    </div>
  );
}
