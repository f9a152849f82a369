/* The settings of the whole process, which only the command may make. */
#pragma once

/* To be called first. */
void process_prepare(void);
