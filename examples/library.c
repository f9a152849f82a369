/* The benchmark slope, built in memory. After `make install`:
 *
 *   cc library.c $(pkg-config --cflags --libs talik) -o library && ./library */
#include <stdio.h>
#include <talik.h>

static const char slope[] =
    "geometry:\n"
    "  surface: [[0, 40], [35, 40], [45, 30], [75, 30]]\n"
    "  base: 0\n"
    "materials:\n"
    "  soil: {unit_weight: 20, young: 20 MPa, poisson: 0.49, cohesion: 50, friction: 20}\n";

int main(void) {
  talik_case *input = NULL;
  talik_result *result = NULL;
  talik_error error;
  const bool failed = talik_case_parse(slope, NULL, &input, &error) != TALIK_OK ||
                      talik_case_set(input, "analysis.accuracy", "0.005", &error) != TALIK_OK ||
                      talik_run(input, NULL, &result, &error) != TALIK_OK;
  if (failed)
    fprintf(stderr, "%s\n", error.message);
  else
    printf("%s at a load factor of %.3f\n", talik_result_text(result, "outcome"),
           talik_result_number(result, "limit_load_factor"));
  talik_result_free(result);
  talik_case_free(input);
  return failed;
}
