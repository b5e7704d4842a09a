/* keeper.h: leaves nothing behind, however the command is stopped.
 *
 * A process cannot tidy up after its own SIGKILL, so a second one, the keeper, waits for it to end.
 * The keeper then kills the tools, which all run in one process group with their own children, and
 * removes the drafts and scratch folders that it was told of. Until keeper_start, nothing is kept.
 */
#ifndef KEEPER_H
#define KEEPER_H

#include <stdbool.h>
#include <sys/types.h>

/* Call it before there is a second thread or an open file. From then on SIGINT, SIGTERM and SIGHUP
 * wait for the keeper's work before they end the process. */
void keeper_start(void);
/* For a command that has tidied up by itself. */
void keeper_dismiss(void);

/* The process group for tools; 0 if there is no keeper. */
pid_t keeper_group(void);

/* This file or folder is to be removed if the command ends before keeper_forget. */
void keeper_watch(const char *path);
void keeper_forget(const char *path);

/* Kills the tools, for a command that then ends in its own way. A signal handler may call it. */
void keeper_stop_tools(void);
bool keeper_stopped_tools(void);

#endif
