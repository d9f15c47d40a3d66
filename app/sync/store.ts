import { create } from 'zustand';
import type { Events } from '../../shared/ipc.ts';

export const useLibrary = create<Events['library']>(() => ({}));
