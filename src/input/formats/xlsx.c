#include "input/formats/xlsx.h"

#include "input/formats/csv_cells.h"
#include "input/formats/xlsx_cells.h"

#include <string.h>

enum { MOST_SHEETS = 1000, MOST_LINKS = 10 * MOST_SHEETS };

static const char zip_start[] = "PK\3\4", compound_start[] = "\xD0\xCF\x11\xE0";

/* A part's reference to another. The kind is the last word of its type, such as "styles". */
typedef struct {
  const char *id, *kind, *part;
} part_link;

typedef struct {
  const char *name, *part;
  bool is_hidden;
} sheet_entry;

typedef struct {
  xlsx_book book;
  const char *folder; /* of the part whose links are read, with its slash */
  int link_count, sheet_count;
  part_link *links;
  sheet_entry *sheets;
} contents;

bool is_workbook(const char *bytes, size_t length) {
  return length >= 4 && (!memcmp(bytes, zip_start, 4) || !memcmp(bytes, compound_start, 4));
}

static talik_status refuse_count(const xlsx_package *package) {
  return FAIL_INPUT(package->error,
                    "%s: the workbook passes the limit of %d sheets. Save the one that is needed "
                    "alone",
                    package->source, MOST_SHEETS);
}

static talik_status add_link(void *context, const char *name, const char **attributes) {
  contents *all = context;
  arena *memory = all->book.package.memory;
  if (!text_equal(name, "Relationship"))
    return TALIK_OK;
  if (all->link_count == MOST_LINKS)
    return refuse_count(&all->book.package);
  const char *target = xml_attribute(attributes, "Target");
  const char *kind = strrchr(xml_attribute(attributes, "Type"), '/');
  APPEND(memory, all->links, all->link_count,
         (part_link){text_format(memory, "%.100s", xml_attribute(attributes, "Id")),
                     text_format(memory, "%s", kind ? kind + 1 : ""),
                     text_format(memory, "%s%s", *target == '/' ? "" : all->folder,
                                 target + (*target == '/'))});
  return TALIK_OK;
}

/* Those of the package itself, if the part is empty. */
static talik_status read_links(contents *all, const char *part) {
  xlsx_package *package = &all->book.package;
  const char *slash = strrchr(part, '/'), *name = slash ? slash + 1 : part;
  all->folder = text_format(package->memory, "%.*s", (int)(name - part), part);
  all->link_count = 0;
  return xlsx_package_read(package,
                           text_format(package->memory, "%s_rels/%s.rels", all->folder, name),
                           (xml_listener){add_link, NULL, all});
}

static const char *linked_part(const contents *all, const char *kind, const char *id) {
  for (int k = 0; k < all->link_count; k++)
    if (text_equal(all->links[k].kind, kind) && (!id || text_equal(all->links[k].id, id)))
      return all->links[k].part;
  return NULL;
}

static talik_status add_sheet(void *context, const char *name, const char **attributes) {
  contents *all = context;
  arena *memory = all->book.package.memory;
  all->book.styles.counts_from_1904 |=
      text_equal(name, "workbookPr") && xml_flag(attributes, "date1904");
  all->book.awaits_calculation |=
      text_equal(name, "calcPr") && xml_flag(attributes, "fullCalcOnLoad");
  if (!text_equal(name, "sheet"))
    return TALIK_OK;
  if (all->sheet_count == MOST_SHEETS)
    return refuse_count(&all->book.package);
  const char *title = xml_attribute(attributes, "name");
  APPEND(memory, all->sheets, all->sheet_count,
         (sheet_entry){text_trimmed(memory, title, strlen(title)),
                       linked_part(all, "worksheet", xml_attribute(attributes, "id")),
                       text_is_one_of(xml_attribute(attributes, "state"), "|hidden|veryHidden|")});
  return TALIK_OK;
}

static talik_status refuse_format(const char *source, const char *what, talik_error *error) {
  return FAIL_INPUT(error, "%s: the file is %s. Save it as a plain .xlsx workbook, or as CSV",
                    source, what);
}

static talik_status read_contents(contents *all) {
  xlsx_package *package = &all->book.package;
  if (xlsx_package_has(package, "_rels/.rels"))
    TRY(read_links(all, ""));
  const char *main_part = linked_part(all, "officeDocument", NULL);
  if (!main_part || !text_ends_with(main_part, ".xml"))
    return refuse_format(package->source, "another kind of archive, such as .ods, .xlsb or .zip",
                         package->error);
  TRY(read_links(all, main_part));
  TRY(xlsx_package_read(package, main_part, (xml_listener){add_sheet, NULL, all}));
  if (all->sheet_count == 0)
    return refuse_format(package->source, "a document without sheets", package->error);
  const char *styles = linked_part(all, "styles", NULL);
  const char *strings = linked_part(all, "sharedStrings", NULL);
  if (styles)
    TRY(xlsx_styles_read(package, styles, &all->book.styles));
  /* Some writers name the part even if they have no strings to put in it. */
  return strings && xlsx_package_has(package, strings) ? xlsx_strings_read(&all->book, strings)
                                                       : TALIK_OK;
}

static talik_status ask_for_sheet(const contents *all, const char *cause) {
  enum { LONGEST_LIST = 600 };
  const xlsx_package *package = &all->book.package;
  text_buffer names = {.memory = package->memory};
  for (int s = 0; s < all->sheet_count && names.length < LONGEST_LIST; s++)
    text_add(&names, "%s'%.100s'%s", s ? ", " : "", all->sheets[s].name,
             all->sheets[s].is_hidden ? " (hidden)" : "");
  return FAIL_INPUT(package->error,
                    "%s: %s. The workbook has %s%s. Choose one with 'sheet: NAME' beside 'file', "
                    "or with --sheet in 'talik fit'",
                    package->source, cause, text_of(&names),
                    names.length < LONGEST_LIST ? "" : " and more");
}

/* A chart's sheet has no part with cells. */
static talik_status read_sheet(contents *all, int index, csv_table *sheet) {
  const xlsx_package *package = &all->book.package;
  const sheet_entry *entry = &all->sheets[index];
  *sheet = (csv_table){
      .source = text_format(package->memory, "%s[%.100s]", package->source, entry->name)};
  return entry->part ? xlsx_cells_read(&all->book, entry->part, sheet) : TALIK_OK;
}

static talik_status read_named_sheet(contents *all, const char *wanted, csv_table *sheet) {
  const int number = xml_index(wanted);
  for (int s = 0; s < all->sheet_count; s++)
    if (strcasecmp(all->sheets[s].name, wanted) == 0)
      return read_sheet(all, s, sheet);
  if (number >= 1 && number <= all->sheet_count)
    return read_sheet(all, number - 1, sheet);
  return ask_for_sheet(all,
                       text_format(all->book.package.memory, "no sheet is named '%.100s'", wanted));
}

static talik_status read_only_table(contents *all, csv_table *sheet) {
  text_buffer notes = {.memory = all->book.package.memory};
  int tables = 0;
  for (int s = 0; s < all->sheet_count && tables < 2; s++) {
    csv_table other;
    if (all->sheets[s].is_hidden)
      continue;
    TRY(read_sheet(all, s, &other));
    const bool is_table = csv_holds_numbers(&other);
    tables += is_table;
    if (is_table)
      *sheet = other;
    for (int r = 0; !is_table && r < other.row_count; r++)
      csv_add_remark(&notes, &other.rows[r]);
  }
  sheet->remarks = text_of(&notes);
  if (tables == 1)
    return TALIK_OK;
  return ask_for_sheet(all, tables ? "several sheets hold numbers"
                                   : "no visible sheet has a row with two numbers");
}

talik_status xlsx_parse(arena *memory, const char *source, const char *bytes, size_t length,
                        const char *wanted, csv_table *sheet, talik_error *error) {
  contents all = {0};
  if (length >= 4 && !memcmp(bytes, compound_start, 4))
    return refuse_format(source, "an old .xls workbook, or one with a password", error);
  TRY(xlsx_package_open(memory, source, bytes, length, &all.book.package, error));
  TRY(read_contents(&all));
  return wanted ? read_named_sheet(&all, wanted, sheet) : read_only_table(&all, sheet);
}
