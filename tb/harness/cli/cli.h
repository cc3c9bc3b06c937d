/* The commands. Each returns false after raising an error, or true after setting the exit status. */
#ifndef HARNESS_CLI_CLI_H
#define HARNESS_CLI_CLI_H

#include "tb/harness/campaign/request.h"

#include <stdio.h>

/* Reads the options and arguments after the command. It goes on after a mistake, so that --out is still known. */
bool options_read(int argc, char **argv, request *r, lks_error *error);
void options_print(FILE *out);

typedef bool command_function(request *r, lks_status *status, lks_error *error);
command_function command_run, command_list, command_new, command_doctor;

/* Leaves an error in place of the last result, for a run whose command line was wrong. */
void run_refuse(request *r, const lks_error *why);

#endif
