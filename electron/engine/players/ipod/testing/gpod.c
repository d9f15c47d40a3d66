/* Shows what libgpod makes of an iPod, for libgpod.test.ts.
 *
 *   gpod read VOLUME      prints its tracks and playlists, a line each, with tabs between fields
 *   gpod rewrite VOLUME   has libgpod write the database anew, with its own signature
 */
#include <gdk-pixbuf/gdk-pixbuf.h>
#include <gpod/itdb.h>
#include <stdio.h>
#include <string.h>

static const char *text(const char *value) { return value ? value : ""; }

/* The width of the largest cover, and the colour in the middle of each of its quarters. */
static void print_cover(Itdb_Track *track) {
  GdkPixbuf *cover = itdb_track_get_thumbnail(track, -1, -1);
  if (!cover) return;
  int side = gdk_pixbuf_get_width(cover);
  printf("%d", side);
  for (int quarter = 0; quarter < 4; quarter++) {
    int x = side / 4 + quarter % 2 * side / 2, y = side / 4 + quarter / 2 * side / 2;
    const guchar *pixel = gdk_pixbuf_get_pixels(cover) + y * gdk_pixbuf_get_rowstride(cover) +
                          x * gdk_pixbuf_get_n_channels(cover);
    printf(" %d%d%d", pixel[0] / 128, pixel[1] / 128, pixel[2] / 128);
  }
}

static void print_track(Itdb_Track *t) {
  printf("track\t%s\t%s\t%s\t%s\t%u\t%u\t%u\t%u\t%u\t%u\t%u %llu %u %u\t", text(t->title),
         text(t->artist), text(t->album), text(t->ipod_path), t->size, t->mediatype,
         t->remember_playback_position, t->rating, t->playcount, t->soundcheck, t->pregap,
         (unsigned long long)t->samplecount, t->postgap, t->gapless_data);
  print_cover(t);
  puts("");
}

static void print_playlist(Itdb_Playlist *list) {
  printf("list\t%s", text(list->name));
  for (GList *member = list->members; member; member = member->next)
    printf("\t%s", text(((Itdb_Track *)member->data)->title));
  puts("");
}

int main(int count, char **arguments) {
  if (count != 3) return 2;
  GError *error = NULL;
  Itdb_iTunesDB *database = itdb_parse(arguments[2], &error);
  if (database && strcmp(arguments[1], "rewrite") == 0) {
    itdb_write(database, &error);
  } else if (database) {
    for (GList *at = database->tracks; at; at = at->next) print_track(at->data);
    for (GList *at = database->playlists; at; at = at->next) print_playlist(at->data);
  }
  if (error) fprintf(stderr, "%s\n", error->message);
  return error || !database;
}
