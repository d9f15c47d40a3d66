import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { channels, type Bridge } from '../shared/ipc.ts';

const bridge: Bridge<File> = {
  call: (name, args) => ipcRenderer.invoke(channels.call, name, args),
  listen(listener) {
    ipcRenderer.on(channels.event, (_event, name, json) => listener(name, json));
  },
  async pathsOf(files) {
    // A File made in script has no path, so the page cannot grant itself one.
    const paths = files.map((file) => webUtils.getPathForFile(file)).filter(Boolean);
    await ipcRenderer.invoke(channels.drop, paths);
    return paths;
  },
};

contextBridge.exposeInMainWorld('cradle', bridge);
