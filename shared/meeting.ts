/** How the music on a player stands to a library. Tracks go by their ids on the player. */
export interface Meeting {
  /** The library has their audio, on the same album. */
  inLibrary: string[];
  /** The library has other audio with their names and length, as after a conversion by hand. */
  similar: string[];
  onlyHere: string[];
  /** Each group is one track several times over, with the copy that would be kept first. */
  duplicates: string[][];
  /** Those of `inLibrary` and `similar` that came another way, and can be adopted. */
  foreign: string[];
  /** The id of each track of the library that is on the player, and its id there. */
  marks: [string, string][];
}
