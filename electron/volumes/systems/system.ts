/** A FAT volume, as the operating system has mounted it. */
export interface Mount {
  path: string;
  /** The partition, or on Windows the drive letter with its colon. */
  device: string;
}

/** What drivelist does not offer, and each operating system does its own way. */
export interface System {
  /** The volume whose root is exactly this real path, if it could be a player. */
  mountAt(path: string): Promise<Mount | undefined>;
  /** As the system shows it: `1234-ABCD` is 0x1234abcd. */
  serial(mount: Mount): Promise<number | undefined>;
  /** Never by force: a volume in use stays mounted. */
  eject(mount: Mount): Promise<void>;
}
