export { encode } from "./encode";
export { FileError, FileTooLarge } from "./file-error";
export { checkFileSize, dataPath, dataReader, readBytes, stampOf } from "./read";
export { isSameFile, writeFileAtomically } from "./write";
