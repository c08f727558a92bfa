using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Models;
