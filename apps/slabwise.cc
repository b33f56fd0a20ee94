#include "slabwise/study/tool.h"

int main(int argc, char** argv) {
  return slabwise::study_main(argc, argv);
}
