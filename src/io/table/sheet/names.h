/* What a column's name says about its content. */
#ifndef DMCLP_IO_TABLE_SHEET_NAMES_H
#define DMCLP_IO_TABLE_SHEET_NAMES_H

#include <stdbool.h>

/* ROLE(role, its spellings from the most to the least telling). Those before ROLE_WEIGHT name or
 * locate a place, and measure nothing. */
#define ROLES(ROLE)                                                                                \
    ROLE(ID, "id")                                                                                 \
    ROLE(NAME, "name label code geoid objectid fid")                                               \
    ROLE(SITE, "siteid site facilityid facility candidateid candidate sitename facilityname")      \
    ROLE(POINT, "pointid point demandid customerid customer clientid client pointname")            \
    ROLE(FROM, "fromid from originid origin sourceid source src inputid originname startvid")      \
    ROLE(TO, "toid to destinationid destination destid dest targetid target dst destinationname "  \
             "endvid")                                                                             \
    ROLE(X, "x easting xcoord xcoordinate coordx pointx")                                          \
    ROLE(Y, "y northing ycoord ycoordinate coordy pointy")                                         \
    ROLE(LONGITUDE, "lon long lng longitude longitud longitudine längengrad")                      \
    ROLE(LATITUDE, "lat latitude latitud latitudine breitengrad")                                  \
    ROLE(WEIGHT, "weight weights demand w population pop")                                         \
    ROLE(DISTANCE, "distance distances")                                                           \
    ROLE(DEGREE, "degree degrees eligibility")                                                     \
    ROLE(SIGNAL, "signal signals signalstrength")                                                  \
    ROLE(MULTIPLIER, "mu multiplier multipliers")                                                  \
    ROLE(INTERVAL, "interval period")

#define AS_ROLE(role, spellings) ROLE_##role,
enum role { ROLES(AS_ROLE) ROLE_COUNT };
extern const char *const role_spellings[ROLE_COUNT];

/* Whether a name is the wanted one but for case, spaces and punctuation. It may add a unit in
 * brackets, if the wanted one has none. */
bool names_alike(const char *name, const char *wanted);

/* The place of the name among spellings, which are in lower case and split by blanks; or -1. */
int name_rank_among(const char *name, const char *spellings);

/* Whether the first, or the last, word of the name is among the spellings. Words end at
 * punctuation, at digits and where a capital follows a small letter. */
bool name_starts_with(const char *name, const char *spellings);
bool name_ends_with(const char *name, const char *spellings);

/* Whether some word of the name is a spelling of the role, as in stop_lat. */
bool name_mentions(const char *name, enum role role);

/* Whether the names differ only in that one has a spelling of the longitude where the other has one
 * of the latitude, as INTPTLONG and INTPTLAT do. */
bool names_pair_as_angles(const char *longitude, const char *latitude);

/* ROLE_COUNT for a name that says nothing. */
enum role name_role(const char *name);

/* Whether a label is one that spreadsheets give to a row of totals, means or weights. */
bool name_is_summary(const char *name);

/* Whether the name is like hour or departure_time. */
bool name_is_time(const char *name);

/* How strongly a name suggests ids, from most to least. */
enum id_sign { SIGN_ID, SIGN_CODE, SIGN_PLACE, SIGN_NAME, SIGN_NONE };
enum id_sign name_id_sign(const char *name);

/* The unit that a name ends with, as in Range (km) or time_s. */
struct heading_unit {
    enum { UNIT_NONE, UNIT_METRES, UNIT_SECONDS, UNIT_DEGREES } base;
    double size;
};

struct heading_unit name_unit(const char *name);

#endif
