import { posix } from "node:path";
import { UsageError, type Int } from "../../../protocol/ats.js";
import { warnAbout } from "../../core/logger.js";
import {
  ContainerFileSystemItem,
  createFile,
  type ContainerFile,
  type ContainerFileSystemCallbackContext,
} from "../containers/files.js";

/**
 * Describes a certificate in PEM, with the link beside it by which OpenSSL finds it in a folder.
 * @param sourcePath Relative to the apphost's folder.
 * @param continueOnError Whether to start without the file if it cannot be read, or holds no certificate.
 * @ats
 */
export async function createCertificateFile(
  context: ContainerFileSystemCallbackContext,
  name: string,
  contents?: string,
  sourcePath?: string,
  owner?: Int,
  group?: Int,
  mode?: Int,
  continueOnError = false,
): Promise<ContainerFileSystemItem> {
  const item = createFile(context, name, contents, sourcePath, owner, group, mode, continueOnError);
  const { certificatesIn, subjectHashOf } = await import("./formats.js");

  function withLink(file: ContainerFile, folder: string): ContainerFile[] {
    const [certificate] = file.type === "file" ? certificatesIn(file.content.toString()) : [];
    if (!certificate) {
      const problem = `${file.path}, which is to go into the container, holds no certificate in PEM.`;
      if (!continueOnError) throw new UsageError(problem);
      warnAbout(context.model, `${problem}`);
      return [];
    }
    const stem = posix.join(folder, subjectHashOf(certificate));
    const link = { owner: file.owner, group: file.group, mode: 0o777, target: name };
    return [file, { ...link, type: "symlink", path: `${stem}.${numberFor(context, stem)}` }];
  }
  return new ContainerFileSystemItem((folder, defaults) =>
    item.filesIn(folder, defaults).flatMap((file) => withLink(file, folder)),
  );
}

/** Links to certificates with one subject are numbered from 0. */
function numberFor(context: ContainerFileSystemCallbackContext, stem: string): number {
  const number = context.linkStems.filter((one) => one === stem).length;
  context.linkStems.push(stem);
  return number;
}
