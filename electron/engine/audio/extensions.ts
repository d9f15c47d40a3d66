// A name only decides whether a file in a folder is looked at. Its content decides the rest.

const setOf = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

/** In lower case, without the dot. */
export const audioExtensions = setOf(
  `mp3 mp2 mp1 mpa mpga flac ogg oga opus spx m4a m4b m4p m4r mp4 aac wav wave w64 rf64 bwf aif aiff
  aifc wma asf ape wv mpc mp+ mpp tta tak shn dsf dff ac3 eac3 ec3 dts thd mlp caf mka webm weba
  au snd amr awb 3ga ra oma aa3 voc adts aacp latm loas`,
);

/** Such a file is audio only if a cue sheet says so. */
export const imageExtensions = setOf('bin img raw cdr pcm');

/** Their sound converts too, but a film in a music folder is seldom meant for the player. */
export const videoExtensions = setOf('mkv m4v mov avi wmv flv mpg mpeg vob m2ts ogv 3gp rm rmvb');
