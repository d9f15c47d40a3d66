// What an iPod's two descriptions of itself say: `SysInfo` and `SysInfoExtended`.

export interface DeviceInfo {
  /** Apple's number for a family of models. */
  familyId?: number;
  /** The four characters of the order number that tell the model: `A002` of `MA002LL`. */
  modelNumber?: string;
  board?: number;
  /** 0x0130 for version 1.3. */
  firmware?: number;
  /** FireWire GUIDs, as 16 hexadecimal digits. A signature is made with the right one. */
  guids: string[];
}

/** Either text may be empty. The second is often no valid XML, so it is only searched. */
export function decodeDeviceInfo(sysInfo: string, extended: string): DeviceInfo {
  const line = (key: string): string | undefined =>
    new RegExp(`^${key}:[ \\t]*(?:0x)?(\\w+)`, 'im').exec(sysInfo)?.[1]?.toUpperCase();
  const value = (key: string): string | undefined =>
    new RegExp(`<key>${key}</key>\\s*<\\w+>(?:0x)?(\\w+)<`, 'i').exec(extended)?.[1]?.toUpperCase();
  const guids = [value('FireWireGUID'), line('FirewireGuid')];
  return {
    familyId: Number(value('FamilyID')) || undefined,
    modelNumber: line('ModelNumStr')?.slice(1, 5),
    board: parseInt(line('boardHwSwInterfaceRev') ?? '', 16) >>> 16 || undefined,
    firmware: parseInt(line('visibleBuildID') ?? line('buildID') ?? '', 16) >>> 16 || undefined,
    guids: guids.flatMap((guid) => (guid && /^[0-9A-F]{16}$/.test(guid) ? guid : [])),
  };
}

/** Whether `iTunesPrefs` tells iTunes or Finder to sync the iPod as soon as it is plugged in. */
export function syncsByItself(preferences: Uint8Array): boolean {
  return preferences[10] === 1;
}
