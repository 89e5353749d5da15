// What AssemblyScript's stub runtime has, but its own declarations leave out.

declare function __new(bytes: usize, classId: u32): usize;

declare namespace heap {
  function reset(): void;
}
