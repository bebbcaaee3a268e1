// A real VTI wakes anywhere in a frame, and so most often in the picture. Ours wakes in blanking,
// so that sync comes soon. If its dividers never ran it would stay there, and the TV would be black
// where a real one shows a torn picture.
#pragma once

#include "sysc/machines/description.hpp"

namespace scope88 {

// Has each VTI whose dividers do not run wake in the picture. It tries the machine in a child
// process, so call it before building one.
void wake_stalled_vtis_in_picture(Description& machine);

}  // namespace scope88
