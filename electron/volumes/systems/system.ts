export interface MountedVolume {
  path: string;
  /** Empty when it has none, and always on Windows, where drivelist reports no labels. */
  label: string;
  /** The whole disk that it lies on. Without drivelist, its partition or letter, if known. */
  device: string;
  readOnly: boolean;
}

/** A FAT volume, as the operating system has mounted it. */
export interface Mount {
  path: string;
  /** The partition, or on Windows the drive letter with its colon. */
  device: string;
}

/** Where a volume is on the USB bus. */
export interface UsbDisk {
  /** Equal for the disks of one USB device. */
  device: string;
  /** Its logical unit. A player's memory is 0, and its card 1. */
  unit: number;
}

/** What drivelist does not offer, and each operating system does its own way. */
export interface System {
  /** What is mounted, for where drivelist does not work. */
  volumes(): Promise<MountedVolume[]>;
  /** The volume whose root is exactly this real path, if it could be a player. */
  mountAt(path: string): Promise<Mount | undefined>;
  /** As the system shows it: `1234-ABCD` is 0x1234abcd. */
  serial(mount: Mount): Promise<number | undefined>;
  /** By `Mount.device`. Those that are not on USB, or of which the system does not say, are missing. */
  usbDisks(mounts: Mount[]): Promise<Map<string, UsbDisk>>;
  /** Never by force: a volume in use stays mounted. */
  eject(mount: Mount): Promise<void>;
}
