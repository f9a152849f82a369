/* Columns of temperatures: what they are called, and when they can do without a unit. */
#pragma once

#include "input/tables/table_file.h"

#define TEMPERATURE_WORDS                                                                          \
  "|temperature|temperatures|temp|t|tc|tf|tempc|tempf|tmp|temperatur|température|temperatura|"    \
  "temperatuur|lämpötila|hiti|температура|温度|"
#define TEMPERATURE_NAMES "|temperature|t|temp|ground_temperature|theta|"
#define NO_TEMPERATURE                                                                             \
  "|snow|snwd|depth|elevation|precipitation|precip|prcp|rain|humidity|rh|wind|pressure|flag|"

/* Of the ground, or of a sample of it. */
#define GROUND_TEMPERATURE_ROLE                                                                    \
  {                                                                                                \
    QUANTITY_TEMPERATURE, TEMPERATURE_NAMES,                                                       \
        TEMPERATURE_WORDS "magt|tsoil|tground|bodentemperatur|",                                   \
        "|ground|soil|rock|ice|borehole|permafrost|annual|daily|test|sample|specimen|sensor|"      \
        "thermistor|corrected|du|sol|грунта|",                                                     \
        NO_TEMPERATURE                                                                             \
  }

typedef enum { SETTING_AIR, SETTING_GROUND, SETTING_OTHER } temperature_setting;

/* Refuses temperatures that were read as °C for want of a unit, but are not plausible so. `column`
 * is one of those that they came from. Values that are not finite are passed over. */
talik_status table_file_check_celsius(table_file *file, int column, const char *key,
                                      temperature_setting setting, const double *values, int count);

/* The unit, the numbers and that check, for one column. */
talik_status table_file_temperatures(table_file *file, int column, const char *key,
                                     temperature_setting setting, double **values);
