# Looks for deal.II. Where DEAL_II_DIR is set, no other installation may stand in for it.

if(NOT DEAL_II_DIR)
  set(DEAL_II_DIR "$ENV{DEAL_II_DIR}")
endif()

if(DEAL_II_DIR)
  # Otherwise the one that an earlier run found would stay.
  unset(deal.II_DIR CACHE)
  find_package(deal.II 9.4 QUIET PATHS ${DEAL_II_DIR} NO_DEFAULT_PATH)
  if(NOT deal.II_FOUND)
    message(FATAL_ERROR "DEAL_II_DIR is ${DEAL_II_DIR}, which holds no deal.II 9.4 or later.")
  endif()
else()
  find_package(deal.II 9.4 QUIET)
endif()
