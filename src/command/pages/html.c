#include "command/pages/html.h"

#include <string.h>

static const char style[] =
    "body{font:15px/1.5 system-ui,'DejaVu Sans',sans-serif;color:#1a1a1f;background:#fff;"
    "max-width:52em;margin:2em auto;padding:0 1em;overflow-wrap:anywhere}\n"
    "h1{font-size:1.6em;line-height:1.25}\n"
    "h2{font-size:1.15em;margin-top:1.8em;border-bottom:1px solid #ccc;break-after:avoid}\n"
    ".answer{font-size:1.25em;border-left:4px solid #1f5fa8;padding:.3em .8em}\n"
    ".answer.doubt{border-color:#c75000}\n"
    ".warnings{border-left:4px solid #c75000;padding-left:2em}\n"
    "table{border-collapse:collapse;margin:1em 0;font-variant-numeric:tabular-nums}\n"
    "th,td{text-align:left;vertical-align:top;padding:.2em 1.2em .2em 0;overflow-wrap:break-word;"
    "border-bottom:1px solid #e4e4e4}\n"
    "tbody th{white-space:nowrap}th[colspan]{padding-top:1em;color:#1f5fa8;break-after:avoid}\n"
    "td{white-space:pre-wrap}.met,.missed{font-weight:bold;color:#1f5fa8}.missed{color:#c75000}\n"
    "figure{margin:1.5em 0}figure,tr,.command{break-inside:avoid}\n"
    "img{display:block;width:100%;height:auto}\n"
    "figcaption,footer{font-size:.9em;color:#444}footer{margin-top:2em}\n"
    "pre{font-size:.85em;background:#f5f5f6;padding:.8em;white-space:pre-wrap}\n"
    "@page{margin:18mm}\n"
    "@media print{body{font-size:10pt;max-width:none;margin:0;padding:0}"
    "img{max-height:104mm;object-fit:contain}img.panels{max-height:220mm}"
    "pre{font-size:7.5pt;border:1px solid #ccc}}\n";

void html_element(text_buffer *page, const char *tag, const char *text) {
  text_add(page, "<%s>", tag);
  markup_add_text(page, text);
  text_add(page, "</%.*s>\n", (int)strcspn(tag, " "), tag);
}

void html_answer(text_buffer *page, const char *words, bool is_in_doubt) {
  html_element(page, is_in_doubt ? "p class=\"answer doubt\"" : "p class=answer", words);
}

void html_open(text_buffer *page, const char *title) {
  text_add(page, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                 "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                 "<meta http-equiv=\"Content-Security-Policy\" "
                 "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
                 "<link rel=\"icon\" href=\"data:,\">\n");
  html_element(page, "title", title);
  text_add(page, "<style>\n%s</style>\n</head>\n<body>\n", style);
  html_element(page, "h1", title);
}

void html_close(text_buffer *page) {
  text_add(page, "<footer>Written by talik " TALIK_VERSION ".</footer>\n</body>\n</html>\n");
}

static void add_base64(text_buffer *page, const unsigned char *bytes, size_t length) {
  static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  for (size_t i = 0; i < length; i += 3) {
    char group[4] = {'=', '=', '=', '='};
    uint32_t bits = 0;
    for (size_t k = 0; k < 3; k++)
      bits = bits << 8 | (i + k < length ? bytes[i + k] : 0);
    for (size_t k = 0; k < 4 && i + k <= length; k++)
      group[k] = digits[bits >> (18 - 6 * k) & 63];
    text_add_bytes(page, group, sizeof group);
  }
}

talik_status html_figure(text_buffer *page, figure shown, const char *note, talik_error *error) {
  const image_settings settings = {FORMAT_PNG, 1600, shown.caption}; /* 240 dpi in print */
  text_buffer image;
  const char *caption =
      text_format(page->memory, "%s.%s%s%s%s", shown.caption, shown.note && *shown.note ? " " : "",
                  shown.note ? shown.note : "", *note ? " " : "", note);
  figure_drop_heading(&shown);
  TRY(canvas_render(page->memory, figure_paint, &shown, settings, &image, error));
  text_add(page, "<figure><img%s alt=\"", shown.count > 1 ? " class=panels" : "");
  markup_add_text(page, shown.caption);
  text_add(page, "\" src=\"data:image/png;base64,");
  add_base64(page, (const unsigned char *)image.data, image.length);
  text_add(page, "\">\n");
  html_element(page, "figcaption", caption);
  text_add(page, "</figure>\n");
  return TALIK_OK;
}

const char *shell_quoted(arena *memory, const char *word) {
  static const char plain[] =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+=,./:";
  text_buffer quoted = {.memory = memory};
  if (*word && !word[strspn(word, plain)])
    return word;
  for (; *word; word++)
    text_add_bytes(&quoted, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
  return text_format(memory, "'%s'", text_of(&quoted));
}
