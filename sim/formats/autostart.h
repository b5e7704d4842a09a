/* autostart.h: a VIC-20 ROM that was saved with its load address has a vector there, not code. */
#ifndef AUTOSTART_H
#define AUTOSTART_H

#include "formats/image.h"

/* If the program is such a ROM, moves its bytes into `crt` and returns true. */
bool autostart_take(image_piece *program, const machine_type *computer, crt_image *crt);

#endif
