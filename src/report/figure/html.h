/* The frame of a page: one file, with its style and script inside, that asks the network for
 * nothing. Text arguments are plain text, and are escaped here. The caller checks the stream. */
#ifndef DMCLP_REPORT_FIGURE_HTML_H
#define DMCLP_REPORT_FIGURE_HTML_H

#include "base/error.h"

#include <stdio.h>

/* Safe in an element and in a quoted attribute. */
void html_text(FILE *out, const char *text);
void html_element(FILE *out, const char *tag, const char *format, ...) PRINTF_LIKE(3, 4);

void html_begin(FILE *out, const char *title, const char *subject);
void html_end(FILE *out);

/* Writes nothing for empty text. */
void html_paragraph(FILE *out, const char *tag, const char *text);

/* A headline figure, inside a <dl>. */
void html_fact(FILE *out, const char *name, const char *value);

/* An SVG drawing that carries its whole look, so that it can be saved by itself. The id names the
 * saved file. The caption may be NULL. */
void figure_begin(FILE *out, const char *id, const char *title, int width, int height);
void figure_end(FILE *out, const char *caption);

/* The anchor is "start", "middle" or "end", and y is the middle of the line. */
void svg_text(FILE *out, double x, double y, const char *anchor, const char *text);

/* Enough room for the text in a figure's font. */
double svg_text_width(const char *text);

/* Okabe and Ito's colours, which colour-blind readers can tell apart. */
#define BLUE "#0072b2"
#define VERMILION "#d55e00"
#define GREEN "#009e73"
#define ORANGE "#e69f00"
#define PURPLE "#cc79a7"
#define SKY "#56b4e9"
#define INK "#222222"
#define GREY "#8c8c8c"
#define PALE "#e4e4e4"

enum { NARROW_FIGURE = 520, WIDE_FIGURE = 1060 };

#endif
