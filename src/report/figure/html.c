#include "report/figure/html.h"

#include "report/stats/readable.h"

#include <stdarg.h>

/* The build makes these from the files in assets/. */
static const unsigned char style[] = {
#include "page.css.bytes"
};
static const unsigned char script[] = {
#include "page.js.bytes"
};

void html_text(FILE *out, const char *text)
{
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (*at == '&' || *at == '<' || *at == '>' || *at == '"')
            fprintf(out, "&#%d;", *at);
        else /* XML forbids control characters, and so a saved figure may hold none */
            putc(*at < ' ' && *at != '\n' ? ' ' : *at, out);
    }
}

void html_element(FILE *out, const char *tag, const char *format, ...)
{
    char text[2048];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    fprintf(out, "<%s>", tag);
    html_text(out, text);
    fprintf(out, "</%s>\n", tag);
}

void html_begin(FILE *out, const char *title, const char *subject)
{
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
          "style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:\">\n"
          "<link rel=\"icon\" href=\"data:,\">\n",
          out);
    html_element(out, "title", "%s: %s", title, subject);
    fputs("<style>\n", out);
    fwrite(style, 1, sizeof style, out);
    fputs("</style>\n</head>\n<body>\n<header>\n", out);
    html_element(out, "h1", "%s", title);
    html_element(out, "p", "%s", subject);
    fputs("</header>\n<main>\n", out);
}

void html_end(FILE *out)
{
    fputs("</main>\n<footer>Written by dmclp " DMCLP_VERSION "</footer>\n<script>\n", out);
    fwrite(script, 1, sizeof script, out);
    fputs("</script>\n</body>\n</html>\n", out);
}

void html_paragraph(FILE *out, const char *tag, const char *text)
{
    if (*text)
        html_element(out, tag, "%s", text);
}

void html_fact(FILE *out, const char *name, const char *value)
{
    fputs("<div>", out);
    html_element(out, "dt", "%s", name);
    html_element(out, "dd", "%s", value);
    fputs("</div>\n", out);
}

void figure_begin(FILE *out, const char *id, const char *title, int width, int height)
{
    fputs("<figure id=\"", out);
    html_text(out, id);
    fprintf(out, "\" class=\"%s\">\n", width > NARROW_FIGURE ? "wide" : "narrow");
    html_element(out, "h3", "%s", title);
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "viewBox=\"0 0 %d %d\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\" "
            "fill=\"" INK "\" role=\"img\" aria-label=\"",
            width, height, width, height);
    html_text(out, title);
    fputs("\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n", out);
}

void figure_end(FILE *out, const char *caption)
{
    fputs("</svg>\n", out);
    if (caption)
        html_element(out, "figcaption", "%s", caption);
    fputs("</figure>\n", out);
}

void svg_text(FILE *out, double x, double y, const char *anchor, const char *text)
{
    fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">", x, y + 4.5, anchor);
    html_text(out, text);
    fputs("</text>\n", out);
}

/* Roomy enough for DejaVu Sans, the widest font that is likely to stand in for Helvetica. */
double svg_text_width(const char *text)
{
    return 7.8 * text_length(text);
}
