#include "slabwise/methods/catalogue.h"
#include "slabwise/simulation/run.h"

int main(int argc, char** argv) {
  return slabwise::run_main(slabwise::wave_french_peterson(), argc, argv);
}
